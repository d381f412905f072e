// Package gmns reads a road network in the General Modeling Network Specification, which is a folder of CSV tables.
//
// It needs node.csv and link.csv, and also reads config.csv, lane.csv, movement.csv, use_definition.csv and
// use_group.csv. Times are in minutes, and capacities are an hour's. The specification has no trips, so package table
// reads those, by the names of the zones.
package gmns
