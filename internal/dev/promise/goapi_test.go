package promise

import (
	"fmt"
	"go/types"
	"runtime/debug"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/stet-content/stet"

// sameBuild returns the flags with which go can reuse what it compiled for this test.
func sameBuild() []string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "-race" && setting.Value == "true" {
				return []string{"-race"}
			}
		}
	}
	return nil
}

func TestTheGoAPIIsKeptAndOutsideCodeCanNameAllOfIt(t *testing.T) {
	t.Parallel()
	api := goAPI{t: t, named: map[*types.TypeName]bool{}}
	public := publicPackages(t)
	for _, object := range exported(public) {
		if named, ok := types.Unalias(object.Type()).(*types.Named); ok && isType(object) {
			api.named[named.Obj()] = true
		}
	}
	for _, object := range exported(public) {
		api.describe(object)
	}
	Keep(t, "go.txt", api.lines)
}

func publicPackages(t *testing.T) (public []*packages.Package) {
	config := &packages.Config{Mode: packages.NeedName, Dir: ModuleRoot(t), BuildFlags: sameBuild()}
	all, err := packages.Load(config, "./...")
	var paths []string
	for _, p := range all {
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal/") {
			paths = append(paths, p.PkgPath)
		}
	}
	if config.Mode |= packages.NeedTypes; err == nil {
		public, err = packages.Load(config, paths...)
	}
	if err != nil || packages.PrintErrors(public) > 0 {
		t.Fatalf("cannot load the packages: %v", err)
	}
	return public
}

func exported(public []*packages.Package) (objects []types.Object) {
	for _, p := range public {
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				objects = append(objects, object)
			}
		}
	}
	return objects
}

func isType(object types.Object) bool {
	_, ok := object.(*types.TypeName)
	return ok
}

type goAPI struct {
	t     *testing.T
	named map[*types.TypeName]bool // by a public package, perhaps through an alias
	lines []string
}

func (a *goAPI) add(name string, t types.Type, more string) {
	a.lines = append(a.lines, strings.TrimSpace(name+" "+a.spell(name, t)+" "+more))
}

func (a *goAPI) describe(object types.Object) {
	name := object.Pkg().Name() + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		a.add("const "+name, object.Type(), "= "+object.Val().ExactString())
	case *types.Var:
		a.add("var "+name, object.Type(), "")
	case *types.Func:
		a.add("func "+name, object.Type(), "")
	default:
		a.describeType(name, object.Type())
	}
}

func (a *goAPI) describeType(name string, t types.Type) {
	switch under := t.Underlying().(type) {
	case *types.Struct:
		a.lines = append(a.lines, "type "+name+" struct")
		for i := range under.NumFields() {
			if field := under.Field(i); field.Exported() {
				a.add("field "+name+"."+field.Name(), field.Type(), under.Tag(i))
			}
		}
	case *types.Interface:
		// One more method would break those who implement it.
		a.lines = append(a.lines, fmt.Sprintf("type %s interface of %d methods", name, under.NumMethods()))
	default:
		a.add("type "+name, under, "")
	}
	onValue := types.NewMethodSet(t)
	for _, set := range []*types.MethodSet{onValue, types.NewMethodSet(types.NewPointer(t))} {
		for method := range set.Methods() {
			switch m := method.Obj(); {
			case !m.Exported():
			case onValue.Lookup(m.Pkg(), m.Name()) != nil:
				a.add("method "+name+"."+m.Name(), method.Type(), "")
			default:
				a.add("method *"+name+"."+m.Name(), method.Type(), "")
			}
		}
	}
}

// spell writes a type without what callers cannot see: parameter names, and
// which of Stet's packages declares it.
func (a *goAPI) spell(user string, t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return a.spellName(user, t.Obj())
	case *types.Pointer:
		return "*" + a.spell(user, t.Elem())
	case *types.Slice:
		return "[]" + a.spell(user, t.Elem())
	case *types.Map:
		return "map[" + a.spell(user, t.Key()) + "]" + a.spell(user, t.Elem())
	case *types.Signature:
		params := a.spellAll(user, t.Params())
		if t.Variadic() {
			params += "..."
		}
		return "func(" + params + ") (" + a.spellAll(user, t.Results()) + ")"
	}
	return t.String()
}

func (a *goAPI) spellAll(user string, tuple *types.Tuple) string {
	var all []string
	for v := range tuple.Variables() {
		all = append(all, a.spell(user, v.Type()))
	}
	return strings.Join(all, ", ")
}

func (a *goAPI) spellName(user string, name *types.TypeName) string {
	switch {
	case name.Pkg() == nil:
		return name.Name()
	case !strings.Contains(name.Pkg().Path(), "."): // the standard library
		return name.Pkg().Name() + "." + name.Name()
	case !a.named[name] || !strings.HasPrefix(name.Pkg().Path(), module):
		a.t.Errorf("%s uses %s.%s, which is not one of Stet's public types", user, name.Pkg().Path(), name.Name())
	}
	return name.Name()
}
