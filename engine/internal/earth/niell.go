package earth

import "math"

// mapping is the coefficients of a continued fraction that gives the ratio of
// the delay at an elevation to that at the zenith.
type mapping struct{ a, b, c float64 }

func (m mapping) at(sinElevation float64) float64 {
	return m.denominator(1) / m.denominator(sinElevation)
}

func (m mapping) denominator(s float64) float64 { return s + m.a/(s+m.b/(s+m.c)) }

func (m mapping) addScaled(k float64, n mapping) mapping {
	return mapping{m.a + k*n.a, m.b + k*n.b, m.c + k*n.c}
}

// Niell (1996), J. Geophys. Res. 101, 3227, at latitudes 15°, 30°, 45°, 60° and 75°.
var (
	niellMean = [5]mapping{
		{1.2769934e-3, 2.9153695e-3, 62.610505e-3},
		{1.2683230e-3, 2.9152299e-3, 62.837393e-3},
		{1.2465397e-3, 2.9288445e-3, 63.721774e-3},
		{1.2196049e-3, 2.9022565e-3, 63.824265e-3},
		{1.2045996e-3, 2.9024912e-3, 64.258455e-3},
	}
	niellAmplitude = [5]mapping{
		{0, 0, 0},
		{1.2709626e-5, 2.1414979e-5, 9.0128400e-5},
		{2.6523662e-5, 3.0160779e-5, 4.3497037e-5},
		{3.4000452e-5, 7.2562722e-5, 84.795348e-5},
		{4.1202191e-5, 11.723375e-5, 170.37206e-5},
	}
	niellWet = [5]mapping{
		{5.8021897e-4, 1.4275268e-3, 4.3472961e-2},
		{5.6794847e-4, 1.5138625e-3, 4.6729510e-2},
		{5.8118019e-4, 1.4572752e-3, 4.3908931e-2},
		{5.9727542e-4, 1.5007428e-3, 4.4626982e-2},
		{6.1641693e-4, 1.7599082e-3, 5.4736038e-2},
	}
	niellHeight = mapping{2.53e-5, 5.49e-3, 1.14e-3}

	niellHeightAtZenith = niellHeight.denominator(1)
)

// niell returns the mapping functions for a latitude and a date.
func niell(latitude, mjd float64) (hydrostatic, wet mapping) {
	position := min(max(math.Abs(latitude)/(15*math.Pi/180)-1, 0), 4)
	row := min(int(position), 3)
	beyond := position - float64(row)
	interpolate := func(table *[5]mapping) mapping {
		return table[row].addScaled(-beyond, table[row]).addScaled(beyond, table[row+1])
	}

	const midwinter = 53398 // 28 January, in the north
	season := math.Cos(2 * math.Pi * (mjd - midwinter) / 365.25)
	if latitude < 0 {
		season = -season
	}
	return interpolate(&niellMean).addScaled(-season, interpolate(&niellAmplitude)), interpolate(&niellWet)
}
