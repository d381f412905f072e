// Package loaded holds a problem whose kind is known only at run time, as when a file is recognised by its content.
package loaded
