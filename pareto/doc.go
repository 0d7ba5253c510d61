// Package pareto computes Pareto fronts and measures them. Every objective is minimised.
//
// [Trace] finds the front of a problem, with a proven bound on its error if the
// problem is convex. The rest works on plain lists of objective values, whatever
// found them: [Nondominated] filters them, [Hypervolume] and [Distance] score one
// front, and [Compare] and [Profiles] rank several methods.
package pareto
