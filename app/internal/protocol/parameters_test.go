package protocol

import (
	"math/rand"
	"reflect"
	"slices"
	"testing"
	"testing/quick"
)

// The rows are filled by reflection, so a field that is added to Parameter but not sent fails this.
func TestEveryFieldOfAParameterIsSent(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	var sent, received Result
	for range 20 {
		row, _ := quick.Value(reflect.TypeFor[Parameter](), random)
		sent.Parameters = append(sent.Parameters, row.Interface().(Parameter))
	}
	message, err := Encode(Done, &sent)
	if err != nil {
		t.Fatal(err)
	}
	if err := message.Decode(&received); err != nil || !slices.Equal(received.Parameters, sent.Parameters) {
		t.Errorf("received %+v, %v; want %+v", received.Parameters, err, sent.Parameters)
	}
}
