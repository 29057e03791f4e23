// Command jumps takes every kind of path through a function that Go has, and prints where each has led.
package main

import (
	"runtime"
	"sync"
)

func main() {
	println("loops", loops(40), "goto", tangle(7), tangle(8), tangledInLoop(9), tangleThatYields(6))
	println("stack", descend(20_000))
	println("goroutines", interleave())
	for fault := range 5 {
		println("recovered", survive(fault), deferInLoop(fault))
	}
	println("collected", churn())
	println("yielded", sumOfFirst(10))
}

//go:noinline
func loops(n int) (sum int) {
outer:
	for i := range n {
		for j := i; j > 0; j-- {
			switch {
			case i*j%17 == 3:
				continue outer
			case sum > 1e5:
				break outer
			case j%2 == 0:
				continue
			}
			sum += i * j
		}
		sum++
	}
	return sum
}

// tangle has a loop with two ways in.
//
//go:noinline
func tangle(n int) (sum int) {
	if n%2 == 0 {
		goto second
	}
first:
	sum += 3 * n
second:
	sum ^= n
	n--
	if n > 0 {
		goto first
	}
	return sum
}

//go:noinline
func tangledInLoop(count int) (sum int) {
	for n := range count {
		if n%2 == 0 {
			goto second
		}
	first:
		sum += 3 * n
	second:
		sum ^= n
		n--
		if n > 0 {
			goto first
		}
	}
	return sum
}

// tangleThatYields is resumed within a loop that has two ways in, and within one inside that.
//
//go:noinline
func tangleThatYields(count int) (sum int) {
	for n := range count {
		if n%2 == 0 {
			goto second
		}
	first:
		for i := range n {
			runtime.Gosched()
			sum += i * n
		}
	second:
		sum ^= n
		runtime.Gosched()
		n--
		if n > 0 {
			goto first
		}
	}
	return sum
}

// descend outgrows its stack many times, from within a loop.
func descend(depth int) (sum int) {
	for i := range 3 {
		if i == 1 && depth > 0 {
			sum += descend(depth - 1)
		}
		sum += i * depth % 7
	}
	return sum
}

// interleave is suspended and resumed within nested loops.
func interleave() (sum int) {
	numbers := make(chan int)
	var senders sync.WaitGroup
	for sender := range 4 {
		senders.Go(func() {
			for i := range 5 {
				for j := range i {
					numbers <- sender*100 + loops(i*j)
					runtime.Gosched()
				}
			}
		})
	}
	go func() {
		senders.Wait()
		close(numbers)
	}()
	for n := range numbers {
		sum += n
	}
	return sum
}

//go:noinline
func fail(fault int, pointer *int, list []int) int {
	switch fault {
	case 1:
		return *pointer
	case 2:
		return list[fault]
	case 3:
		return 1 / len(list)
	case 4:
		panic(runtime.Error(&runtime.PanicNilError{}))
	}
	return fault
}

func survive(fault int) (outcome string) {
	defer func() {
		if err, ok := recover().(runtime.Error); ok {
			outcome = err.Error()
		}
	}()
	fail(fault, nil, nil)
	return "nothing"
}

// deferInLoop has deferred calls that the compiler cannot write out in place.
func deferInLoop(fault int) (sum int) {
	for i := range 3 {
		defer func() {
			runtime.Gosched()
			if recover() != nil {
				sum += 100
			}
			sum = 2*sum + i
		}()
	}
	return fail(fault, nil, nil) + 1
}

func churn() (sum int) {
	kept := map[int][]int{}
	for i := range 50_000 {
		kept[i%97] = append(make([]int, i%50), i)
		if i%10_000 == 0 {
			runtime.GC()
		}
	}
	for _, list := range kept {
		sum += list[len(list)-1]
	}
	return sum
}

func sumOfFirst(count int) (sum int) {
	naturals := func(yield func(int) bool) {
		for i := 1; yield(i); i++ {
			runtime.Gosched()
		}
	}
	for i := range naturals {
		if i > count {
			break
		}
		sum += i
	}
	return sum
}
