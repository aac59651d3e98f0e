package compile

import "testing"

func TestEachOperationHasARowOfItsOwn(t *testing.T) {
	named := map[string]bool{}
	for op := range opCount {
		info := ops[op]
		if info.name == "" || info.picture == "" || named[info.name] {
			t.Errorf("operation %d needs a name of its own and a picture, but has %+v", op, info)
		}
		named[info.name] = true
		if op.InLine() != (info.minArgs > 0) {
			t.Errorf("%v must say how many arguments it takes if and only if it is inLine", op)
		}
		if info.wider != Slow && ops[info.wider].minArgs != info.maxArgs+1 {
			t.Errorf("%v does not begin where %v leaves off", info.wider, op)
		}
	}
}
