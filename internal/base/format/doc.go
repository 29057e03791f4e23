// Package format writes numbers for people to read: for the command, the page and the tools' tables.
//
// Every number is rounded to the nearest, never up or towards zero. A value that is given as a string is written as
// in a par file, and keeps more digits than a float64 holds.
package format
