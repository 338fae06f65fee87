package main

// paperTimes are the C++ times in the paper's table, nested and then single
// loop, by input and size. The paper gives no unit, and has no equal keys.
var paperTimes = map[string]map[int][2]float64{
	"ascending": {
		10: {7, 8}, 100: {18, 20}, 1_000: {111, 126}, 10_000: {1_071, 1_239},
		50_000: {4_893, 5_867}, 100_000: {9_479, 11_131}, 1_000_000: {115_248, 137_658},
	},
	"descending": {
		10: {7, 7}, 100: {18, 19}, 1_000: {106, 142}, 10_000: {1_020, 1_167},
		50_000: {4_757, 5_411}, 100_000: {9_378, 11_132}, 1_000_000: {118_696, 138_311},
	},
	"shuffled": {
		10: {6, 6}, 100: {25, 25}, 1_000: {264, 249}, 10_000: {2_949, 3_065},
		50_000: {16_565, 17_943}, 100_000: {34_005, 36_400}, 1_000_000: {380_477, 406_659},
	},
}

func inPaper(input string) bool { return paperTimes[input] != nil }

// paperRatio returns the paper's time for the single loop over that for the nested ones.
func paperRatio(input string, n int) float64 {
	times := paperTimes[input][n]
	return times[1] / times[0]
}
