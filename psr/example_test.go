package psr_test

import (
	"context"
	"fmt"
	"log"

	"tactus/psr"
)

const folder = "../testdata/simulated/isolated/"

func Example() {
	fit, err := psr.Fit(context.Background(), folder+"model.par", folder+"toas.tim")
	if err != nil {
		log.Fatal(err)
	}
	px, _ := fit.Parameter("PX")
	fmt.Printf("%.2f ± %.2f %s\n", px.Number.Float64(), px.Sigma, px.Unit)
	for _, w := range fit.AllWarnings() {
		fmt.Println(w.Code, "for", w.TOAs, "TOAs")
	}
	// Output:
	// 1.90 ± 0.05 mas
	// clock-missing for 61 TOAs
	// clock-missing for 59 TOAs
}
