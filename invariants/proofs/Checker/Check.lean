/-!
# Checks that prove what they accept

A `Check p` either refuses, or holds a proof of `p`. Proofs are erased from the compiled program.
No loop here uses the stack.
-/
namespace Checker

inductive Place
  | whole
  | node (v : Nat)
  | arc (a : Nat)

structure Refusal where
  place : Place
  cause : String

structure Proof (p : Prop) : Type where
  proof : p

/-- This is notation so that `do` sees which monad it is. -/
scoped notation:max "Check " p:max => Except Refusal (Proof p)

/-- The message is put together only if it is needed. -/
@[macro_inline] def require (p : Prop) [Decidable p] (place : Place) (cause : String) : Check p :=
  if holds : p then .ok ⟨holds⟩ else .error ⟨place, cause⟩

@[inline] def _root_.Except.imp {p q : Prop} (check : Check p) (follows : p → q) : Check q :=
  check.map fun ⟨holds⟩ => ⟨follows holds⟩

/-- Checks 0, 1, … in turn, and stops at the first refusal. -/
@[specialize] def every {p : Nat → Prop} (count : Nat) (check : ∀ i < count, Check (p i)) :
    Check (∀ i < count, p i) :=
  startingAt 0 (by omega)
where
  @[specialize] startingAt (i : Nat) (before : ∀ j < i, p j) : Check (∀ i < count, p i) :=
    if more : i < count then
      match check i more with
      | .ok ⟨now⟩ => startingAt (i + 1) (by grind)
      | .error refusal => .error refusal
    else .ok ⟨by grind⟩
  termination_by count - i

/-- A number for a message. -/
def brief (number : Rat) : String :=
  if number.num.natAbs.log2 + number.den.log2 < 400 then toString number else "(a long number)"

def checkLength {α : Type} (field : String) (values : Array α) (count : Nat) (things : String) :
    Except Refusal Unit :=
  discard <| require (values.size = count) .whole
    s!"`{field}` has {values.size} entries for the {count} {things}"

/-- The `field` lists just the `right` items, in any order. No two of those share a `key`. -/
def checkItems {α : Type} [DecidableEq α] (field : String) (key : α → Nat) (place : Nat → Place)
    (stated right : List α) : Check (stated.Perm right) := do
  let byKey (one other : α) : Bool := decide (key one ≤ key other)
  let listed := (stated.mergeSort byKey).toArray
  let wanted := (right.mergeSort byKey).toArray
  let extra (item : α) : Refusal := ⟨place (key item), s!"`{field}` lists it wrongly, or twice"⟩
  let missing (item : α) : Refusal := ⟨place (key item), s!"it is missing from `{field}`"⟩
  let ⟨same⟩ ← every (p := fun i => listed[i]? = wanted[i]?) (max listed.size wanted.size)
    fun i _ => match listed[i]?, wanted[i]? with
      | none, none => pure ⟨rfl⟩
      | some item, none => throw (extra item)
      | none, some item => throw (missing item)
      | some item, some other =>
        if equal : item = other then pure ⟨congrArg some equal⟩
        else throw (if byKey item other then extra item else missing other)
  have equal : listed = wanted := Array.ext_getElem? fun i => by grind
  have sorted : stated.mergeSort byKey = right.mergeSort byKey := congrArg Array.toList equal
  return ⟨(sorted ▸ stated.mergeSort_perm byKey).symm.trans (right.mergeSort_perm byKey)⟩

end Checker
