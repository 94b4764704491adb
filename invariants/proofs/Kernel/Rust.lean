/-!
# What the translator's words mean

This is the model of Rust that the proof rests on. A `usize` is a `Nat`, since the subset has no
arithmetic on those. A slice or a `Vec` is an array, and a shared reference is its value.
-/
namespace Rust

/-- A panic gives no answer, so it counts as a refusal. -/
inductive Result (T E : Type)
  | accepted (value : T)
  | refused (fault : E)
  | panicked

variable {T U E : Type}

def ok (value : T) : Result T E := .accepted value

def refuse (fault : E) : Result T E := .refused fault

/-- The operator `?`. -/
def bind (step : Result T E) (rest : T → Result U E) : Result U E :=
  match step with
  | .accepted value => rest value
  | .refused fault => .refused fault
  | .panicked => .panicked

/-- `for turn in 0..count`, with the variables that it changes as its state. -/
def loop (count : Nat) (start : T) (body : Nat → T → Result T E) : Result T E :=
  match count with
  | 0 => ok start
  | turn + 1 => bind (loop turn start body) (body turn)

/-! ## Lists and options -/

def index (list : Array T) (i : Nat) : Result T E :=
  if h : i < list.size then ok list[i] else .panicked

def set (list : Array T) (i : Nat) (value : T) : Result (Array T) E :=
  if h : i < list.size then ok (list.set i value) else .panicked

@[simp] def vec (entry : T) (count : Nat) : Array T := Array.replicate count entry

@[simp] def len (list : Array T) : Nat := list.size

@[simp] def clone (value : T) : T := value

@[simp] def as_ref (option : Option T) : Option T := option

@[simp] def is_some (option : Option T) : Bool := option.isSome

@[simp] def is_none (option : Option T) : Bool := option.isNone

def ok_or (option : Option T) (fault : E) : Result T E :=
  match option with
  | some value => ok value
  | none => refuse fault

/-! ## Comparisons -/

/-- A total order, which all six operators agree on. -/
class Ord (T : Type) where
  le : T → T → Bool

export Ord (le)

def ge [Ord T] (a b : T) : Bool := le b a

def lt [Ord T] (a b : T) : Bool := !le b a

def gt [Ord T] (a b : T) : Bool := !le a b

def eq [Ord T] (a b : T) : Bool := le a b && le b a

def ne [Ord T] (a b : T) : Bool := !eq a b

instance : Ord Nat := ⟨fun a b => a ≤ b⟩

instance : Ord Bool := ⟨fun a b => !a || b⟩

/-! ## Machine integers -/

/-- An integer from `-limit` to `limit - 1`. -/
structure Signed (limit : Nat) where
  value : Int

abbrev I64 := Signed (2 ^ 63)

abbrev I128 := Signed (2 ^ 127)

variable {limit : Nat}

instance : OfNat (Signed limit) 0 := ⟨⟨0⟩⟩

instance : OfNat (Signed limit) 1 := ⟨⟨1⟩⟩

instance : Ord (Signed limit) := ⟨fun a b => a.value ≤ b.value⟩

def checked (result : Int) : Option (Signed limit) :=
  if -limit ≤ result ∧ result < limit then some ⟨result⟩ else none

def checked_neg (a : Signed limit) : Option (Signed limit) := checked (-a.value)

def checked_add (a b : Signed limit) : Option (Signed limit) := checked (a.value + b.value)

def checked_sub (a b : Signed limit) : Option (Signed limit) := checked (a.value - b.value)

def checked_mul (a b : Signed limit) : Option (Signed limit) := checked (a.value * b.value)

end Rust
