Maximize
 gain: 3 x + y
Subject To
 room: 2 x + y <= 3
General
 x
End
