package timing

import "sync"

// lazy is a value that is made on first use. Unlike sync.OnceValues it tries again after
// an error, which in a browser may be a dropped connection.
type lazy[T any] struct {
	mutex sync.Mutex
	made  bool
	value T
}

func (l *lazy[T]) get(make func() (T, error)) (value T, err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if !l.made {
		l.value, err = make()
		l.made = err == nil
	}
	return l.value, err
}
