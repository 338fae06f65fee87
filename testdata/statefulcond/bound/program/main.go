package main

import "fmt"

type decoder struct{ data []int }

func (d *decoder) next() int {
	if len(d.data) == 0 {
		return 0
	}
	v := d.data[0]
	d.data = d.data[1:]
	return v
}

func decode(d *decoder) (got []int) {
	for i := 0; i < d.next(); i++ {
		got = append(got, d.next())
	}
	return got
}

func main() {
	fmt.Println("decoded", decode(&decoder{[]int{3, 10, 20, 30}}))
}
