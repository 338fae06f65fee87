package main

import (
	"errors"
	"fmt"
)

type request struct {
	page   int
	signed bool
}

func build(page int) *request { return &request{page: page} }
func sign(r *request)         { r.signed = true }

func send(r *request) (next int) {
	if !r.signed || r.page == 3 {
		return 0
	}
	return r.page + 1
}

func lostStep() (pages int) {
	req := build(0)
	sign(req)
	next := send(req)
	for next != 0 {
		pages++
		req = build(next)
		next = send(req)
	}
	return pages
}

func fetch(page int) (int, error) {
	if page == 2 {
		return 0, errors.New("page 2 is broken")
	}
	return page + 1, nil
}

func lostCheck() error {
	next, err := fetch(0)
	if err != nil {
		return err
	}
	for next != 0 {
		next, _ = fetch(next)
	}
	return nil
}

func shadowed() (seen []int) {
	next, _ := fetch(0)
	for next != 0 && len(seen) < 5 {
		next, _ := fetch(next)
		seen = append(seen, next)
	}
	return seen
}

func main() {
	fmt.Println("lost step", lostStep())
	fmt.Println("lost check", lostCheck())
	fmt.Println("shadowed", shadowed())
}
