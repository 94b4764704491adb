import Kernel.Proof.Logic
/-! # `number.rs` and `graph.rs` -/
namespace Kernel
variable {N : Type} [Number N] [Lawful N] {a b : N}

theorem Gives.ensures {found : Option N} {exact : Rat} (h : Gives val (Lawful.limit N) found exact) :
    Ensures (Fits N exact) (Rust.ok_or found (Fault.Overflow (N := N))) (val · = exact) :=
  .ok_or h.2 h.1

theorem negated_spec : Ensures (Fits N (-val a)) (negated a) (val · = -val a) :=
  (Lawful.negated a).ensures

theorem plus_spec : Ensures (Fits N (val a + val b)) (plus a b) (val · = val a + val b) :=
  (Lawful.plus a b).ensures

theorem minus_spec : Ensures (Fits N (val a - val b)) (minus a b) (val · = val a - val b) :=
  (Lawful.minus a b).ensures

theorem times_spec : Ensures (Fits N (val a * val b)) (times a b) (val · = val a * val b) :=
  (Lawful.times a b).ensures

known_as negated_spec
known_as plus_spec
known_as minus_spec
known_as times_spec

theorem sign_spec {cost tail gain head : N} :
    Ensures (Fits N (val cost + val tail) ∧ Fits N (val gain * val head)) (sign cost tail gain head)
      fun found =>
        (found.is_positive = true ↔ val gain * val head < val cost + val tail) ∧
        (found.is_negative = true ↔ val cost + val tail < val gain * val head) := by
  have := Lawful.glance cost tail gain head
  unfold sign
  split <;> steps <;> grind

omit [Lawful N] in
theorem still_wanted_spec {graph : Graph N} :
    Ensures (graph.is_abandoned = false) (still_wanted graph) fun _ => True := by
  unfold still_wanted
  steps <;> grind

omit [Lawful N] in
theorem has_length_spec {list : Listed} {found expected : Nat} :
    Ensures (found = expected) (has_length (N := N) list found expected) fun _ => found = expected := by
  unfold has_length
  steps <;> grind

known_as sign_spec
known_as still_wanted_spec
known_as has_length_spec

end Kernel
