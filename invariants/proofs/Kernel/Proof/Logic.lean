import Flow.Posed
import Kernel.Views
/-! # One statement about a function gives both its soundness and its completeness -/
namespace Kernel
open Flow (sum)
variable {T U E N : Type} [Number N] [Lawful N] {good good' : Prop} {post post' : T → Prop}

/-- What it returns has the property `post`, and it does return if all is `good`. -/
def Ensures (good : Prop) (run : Rust.Result T E) (post : T → Prop) : Prop :=
  match run with
  | .accepted value => post value
  | _ => ¬ good

namespace Ensures
variable {run : Rust.Result T E}

theorem sound {value : T} (h : Ensures good run post) (accepts : run = Rust.ok value) :
    post value := by
  subst accepts
  exact h

theorem complete (h : Ensures good run post) (holds : good) : ∃ value, run = Rust.ok value := by
  cases run <;> first | exact ⟨_, rfl⟩ | exact absurd holds h

theorem ok {value : T} (h : post value) : Ensures good (Rust.ok value : Rust.Result T E) post := h

theorem refuse {fault : E} (h : good → False) : Ensures good (Rust.refuse fault) post := h

theorem call (h : Ensures good' run post') (needs : good → good')
    (gives : ∀ value, post' value → post value) : Ensures good run post := by
  cases run <;> first | exact gives _ h | exact fun holds => h (needs holds)

theorem bind {rest : T → Rust.Result U E} {post : U → Prop}
    (h : Ensures good run fun value => Ensures good (rest value) post) :
    Ensures good (Rust.bind run rest) post := by
  cases run <;> exact h

theorem ite {condition : Prop} [Decidable condition] {other : Rust.Result T E}
    (yes : condition → Ensures good run post) (no : ¬ condition → Ensures good other post) :
    Ensures good (if condition then run else other) post := by
  split <;> simp_all

theorem loop {count : Nat} {start : T} {body : Nat → T → Rust.Result T E}
    (invariant : Nat → T → Prop) (first : invariant 0 start)
    (next : ∀ turn < count, ∀ state, invariant turn state →
      Ensures good (body turn state) (invariant (turn + 1)))
    (last : ∀ state, invariant count state → post state) :
    Ensures good (Rust.loop count start body) post := by
  refine call ?_ id last
  clear last
  induction count with
  | zero => exact first
  | succ count ih => exact bind (call (ih fun turn _ => next turn (by omega)) id (next count (by omega)))

/-- A loop that changes nothing checks each of its turns. -/
theorem each {count : Nat} {body : Nat → Unit → Rust.Result Unit E} {post : Unit → Prop}
    (holds : Nat → Prop) (next : ∀ turn < count, Ensures good (body turn ()) fun _ => holds turn)
    (last : (∀ turn < count, holds turn) → post ()) : Ensures good (Rust.loop count () body) post :=
  loop (fun done _ => ∀ turn < done, holds turn) nofun
    (fun turn h _ _ => call (next turn h) id (by grind)) fun _ => last

theorem index {list : Array T} {i : Nat} (inside : good → i < list.size)
    (gives : ∀ value, list[i]? = some value → post value) :
    Ensures good (Rust.index list i : Rust.Result T E) post := by
  unfold Rust.index
  split
  · exact gives _ (by simp)
  · grind [Ensures]

theorem entry {list : Array N} {i : Nat} {post : N → Prop} (inside : good → i < list.size)
    (gives : ∀ value, val value = entries list i → post value) :
    Ensures good (Rust.index list i : Rust.Result N E) post :=
  index inside fun value h => gives value (by simp [entries, h])

theorem flag {list : Array Bool} {i : Nat} {post : Bool → Prop} (inside : good → i < list.size)
    (gives : post (flags list i)) : Ensures good (Rust.index list i : Rust.Result Bool E) post :=
  index inside fun value h => by simpa [flags, h] using gives

theorem set {list : Array N} {i : Nat} {value : N} {post : Array N → Prop}
    (inside : good → i < list.size)
    (gives : ∀ changed : Array N, changed.size = list.size →
      (∀ j, entries changed j = if j = i then val value else entries list j) → post changed) :
    Ensures good (Rust.set list i value : Rust.Result _ E) post := by
  unfold Rust.set
  split
  · exact gives _ (by simp) (by grind [entries])
  · grind [Ensures]

theorem ok_or {option : Option T} {fault : E} (present : good → option ≠ none)
    (gives : ∀ value, option = some value → post value) :
    Ensures good (Rust.ok_or option fault) post := by
  cases option
  · exact fun holds => present holds rfl
  · exact gives _ rfl

end Ensures

/-! ## Comparisons -/

attribute [grind =] Lawful.zero Lawful.one Lawful.le Rust.ge Rust.gt Rust.lt Rust.ne Rust.eq
  Rust.len Rust.vec Rust.clone Rust.as_ref Rust.is_some Rust.is_none

@[grind =] theorem le_index (a b : Nat) : Rust.le a b = decide (a ≤ b) := rfl

@[grind =] theorem le_flag (a b : Bool) : Rust.le a b = (!a || b) := rfl

/-! ## Room -/

@[grind! .] theorem size_bounds (x : Rat) : x ≤ size x ∧ -x ≤ size x ∧ (size x = x ∨ size x = -x) := by
  grind [size]

theorem Fits.mono {big x : Rat} (h : Fits N big) (smaller : size x ≤ size big) : Fits N x :=
  fun most limited => Rat.le_trans smaller (h most limited)

grind_pattern Fits.mono => Fits N big, Fits N x

theorem fits_one : Fits N 1 := Lawful.room

/-! ## Stepping through a function -/

/-- Uses what has been proved of a function. Each file adds its own. -/
syntax "known" : tactic

macro_rules | `(tactic| known) => `(tactic| fail)

/-- Goes through a body as far as any loop, and leaves what each step needs and what it ends with. -/
macro "steps" : tactic => `(tactic| repeat' first
  | with_reducible intro _
  | with_reducible apply Ensures.bind
  | with_reducible apply Ensures.ok
  | with_reducible apply Ensures.refuse
  | with_reducible apply Ensures.ite
  | with_reducible apply Ensures.flag
  | with_reducible apply Ensures.entry
  | with_reducible apply Ensures.index
  | with_reducible apply Ensures.set
  | with_reducible apply Ensures.ok_or
  | with_reducible known
  | dsimp only)

/-- `known_as spec` has `steps` use that theorem. -/
macro "known_as" spec:term : command =>
  `(macro_rules | `(tactic| known) => `(tactic| apply Ensures.call $spec))

end Kernel
