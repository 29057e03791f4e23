// Package sample draws from a posterior by Markov chain Monte Carlo.
//
// It first climbs from many starts, to find the summits (summit.go). Its chains then take three kinds of
// step in turn, each of which leaves the posterior as it is:
//
//   - a trajectory of the No-U-Turn sampler (nuts.go), which follows a ridge in any number of dimensions;
//   - jumps to points drawn from a mixture that is fitted to the draws so far (jump.go, mixture.go), which
//     cost no gradient and cross the whole posterior at once;
//   - shifts by the distance between two summits (jump.go), which still cross when the mixture fits badly.
//
// A problem may add a step of its own, a sweep. If that moves every parameter, it does most of the work.
//
// The chains advance in rounds, and share their tuning (tune.go). A round's random numbers depend only on
// the seed, the chain and the round. So a State is all that a run needs to go on, and the draws do not
// depend on the number of cores or on where the run was interrupted.
package sample
