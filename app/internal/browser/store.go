//go:build js

package browser

import "syscall/js"

const objectStore = "entries"

// Store is a storage.Store in IndexedDB. It opens the database when it is first used.
type Store struct {
	Name string
	db   js.Value
}

func (s *Store) transaction(mode string) (js.Value, error) {
	if !s.db.Truthy() {
		if err := s.open(); err != nil {
			return js.Value{}, err
		}
	}
	return s.db.Call("transaction", objectStore, mode), nil
}

func (s *Store) open() error {
	request := loader().Call("database", s.Name)
	create := handler(func(js.Value) { request.Get("result").Call("createObjectStore", objectStore) })
	defer create.Release()
	request.Set("onupgradeneeded", create)
	_, err := wait(func(succeed, fail js.Func) {
		request.Set("onsuccess", succeed)
		request.Set("onerror", fail)
	})
	if err == nil {
		s.db = request.Get("result")
	}
	return err
}

func complete(transaction js.Value) error {
	_, err := wait(func(succeed, fail js.Func) {
		transaction.Set("oncomplete", succeed)
		transaction.Set("onabort", fail)
	})
	return err
}

func withPrefix(prefix string) js.Value {
	return js.Global().Get("IDBKeyRange").Call("bound", prefix, prefix+"\uffff")
}

// Read implements storage.Store.
func (s *Store) Read(prefix string) (entries map[string][]byte, err error) {
	defer catch(&err)
	transaction, err := s.transaction("readonly")
	if err != nil {
		return nil, err
	}
	store := transaction.Call("objectStore", objectStore)
	keys, values := store.Call("getAllKeys", withPrefix(prefix)), store.Call("getAll", withPrefix(prefix))
	if err := complete(transaction); err != nil {
		return nil, err
	}
	keys, values = keys.Get("result"), values.Get("result")
	entries = map[string][]byte{}
	for i := range keys.Length() {
		entries[keys.Index(i).String()] = Bytes(values.Index(i))
	}
	return entries, nil
}

// Write implements storage.Store.
func (s *Store) Write(removePrefixes []string, put map[string][]byte) (err error) {
	var transaction js.Value
	defer func() {
		if err != nil {
			s.abandon(transaction)
		}
	}()
	defer catch(&err)
	if transaction, err = s.transaction("readwrite"); err != nil {
		return err
	}
	store := transaction.Call("objectStore", objectStore)
	for _, prefix := range removePrefixes {
		store.Call("delete", withPrefix(prefix))
	}
	for key, data := range put {
		store.Call("put", Array(data).Get("buffer"), key)
	}
	return complete(transaction)
}

// abandon undoes a write that failed part way, and has the next one connect afresh.
func (s *Store) abandon(transaction js.Value) {
	var alreadyOver error
	defer catch(&alreadyOver)
	db := s.db
	s.db = js.Value{}
	db.Call("close")
	transaction.Call("abort")
}
