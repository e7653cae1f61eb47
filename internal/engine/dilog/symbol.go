package dilog

type symbol struct{}
type alphabet struct{}
