import Kernel.Translated
/-! # What it takes of a type of numbers, and that the machine's integers have it -/
namespace Kernel

def size (x : Rat) : Rat := if x < 0 then -x else x

/-- No limit leaves room for anything. -/
def Within (limit : Option Rat) (x : Rat) : Prop := ∀ most, limit = some most → size x ≤ most

/-- An operation gives the exact result, and fails only if that is beyond the limit. -/
def Gives {N : Type} (val : N → Rat) (limit : Option Rat) (found : Option N) (exact : Rat) : Prop :=
  (∀ result, found = some result → val result = exact) ∧ (Within limit exact → found ≠ none)

class Lawful (N : Type) [Number N] where
  /-- The fraction that a number stands for. -/
  val : N → Rat
  limit : Option Rat
  room : Within limit 1
  le (a b : N) : Rust.le a b = decide (val a ≤ val b)
  zero : val Number.zero = 0
  one : val Number.one = 1
  negated (a : N) : Gives val limit (Number.negated a) (-val a)
  plus (a b : N) : Gives val limit (Number.plus a b) (val a + val b)
  minus (a b : N) : Gives val limit (Number.minus a b) (val a - val b)
  times (a b : N) : Gives val limit (Number.times a b) (val a * val b)
  glance (cost tail gain head : N) (positive : Bool) :
    Number.glance cost tail gain head = some positive →
    if positive then val gain * val head < val cost + val tail
    else val cost + val tail < val gain * val head

export Lawful (val)

def Fits (N : Type) [Number N] [Lawful N] (x : Rat) : Prop := Within (Lawful.limit N) x

theorem checked_gives {limit : Nat} (result : Int) :
    Gives (fun a : Rust.Signed limit => (a.value : Rat)) (some ((limit - 1 : Int) : Rat))
      (Rust.checked result) result := by
  refine ⟨by grind [Rust.checked], fun within => ?_⟩
  have small := within _ rfl
  have : ((-(limit - 1) : Int) : Rat) ≤ result ∧ (result : Rat) ≤ ((limit - 1 : Int) : Rat) := by
    rw [Rat.intCast_neg]
    grind [size]
  simp only [Rat.intCast_le_intCast] at this
  grind [Rust.checked]

/-- The proof is the same for both widths. -/
local macro "machine_integers" half:term : term => `({
  val := fun a => a.value
  limit := some ((($half : Nat) - 1 : Int) : Rat)
  room := by rintro _ ⟨⟩; decide +kernel
  le := fun a b => by simp only [Rat.intCast_le_intCast]; rfl
  zero := rfl
  one := rfl
  negated := fun a => Rat.intCast_neg _ ▸ checked_gives _
  plus := fun a b => Rat.intCast_add .. ▸ checked_gives _
  minus := fun a b => Rat.intCast_sub .. ▸ checked_gives _
  times := fun a b => Rat.intCast_mul .. ▸ checked_gives _
  glance := nofun })

instance : Lawful Rust.I64 := machine_integers 2 ^ 63

instance : Lawful Rust.I128 := machine_integers 2 ^ 127

/-! Fractions stand for the Rust type `Exact`, which is trusted to keep these laws. -/

instance : Number Rat where
  le a b := a ≤ b
  zero := 0
  one := 1
  negated a := some (-a)
  plus a b := some (a + b)
  minus a b := some (a - b)
  times a b := some (a * b)
  glance _ _ _ _ := none
  is_long a := a.den != 1

theorem some_gives (x : Rat) : Gives id none (some x) x := by simp [Gives]

instance : Lawful Rat where
  val := id
  limit := none
  room := nofun
  le _ _ := rfl
  zero := rfl
  one := rfl
  negated _ := some_gives _
  plus _ _ := some_gives _
  minus _ _ := some_gives _
  times _ _ := some_gives _
  glance := nofun

theorem fractions_fit (x : Rat) : Fits Rat x := nofun

end Kernel
