package version

// NoFusion is the flag that keeps the compiler from joining x*y + z into one instruction, as it
// does on arm64. The fused form rounds once, not twice, which moves a residual by a few parts in
// 10¹⁵ of the largest delay: over 1 ps in an orbit of a thousand light-seconds.
const NoFusion = "-gcflags=all=-d=fmahash=qn"

// Fused reports whether this build joins multiplications and additions.
func Fused() bool { return multiplyAdd(1+0x1p-30, 1-0x1p-30, -1) != 0 }

//go:noinline
func multiplyAdd(x, y, z float64) float64 { return x*y + z }
