import Paper.Basis
import Paper.Tree

/-! # The best arc between two clusters stays the best

Section 3 stores one arc for each pair of clusters, and Theorem 1 leaves it alone unless a pivot
changes one of the two. Ties go to the lower number, as in `invariants/src/audit/clustering/topology.rs`.
-/

namespace Paper

variable {N : Network}

namespace Basis

/-- The node that an arc outside T leaves, in the direction in which it has room. -/
def source (B : Basis N) (a : Nat) : Nat := if B.state a = .upper then N.head a else N.tail a

/-- The node that it reaches. -/
def target (B : Basis N) (a : Nat) : Nat := if B.state a = .upper then N.tail a else N.head a

/-- The arc is in L and leads from `α` to `β`, or is in U and leads back. -/
def Leads (B : Basis N) (α β : Nat → Prop) (a : Nat) : Prop :=
  B.MayEnter a ∧ α (B.source a) ∧ β (B.target a)

/-- The arc is the first by (score, number) of those that lead from `α` to `β`. -/
def Best (B : Basis N) (α β : Nat → Prop) (a : Nat) : Prop :=
  B.Leads α β a ∧
    ∀ rival, B.Leads α β rival → B.score a < B.score rival ∨ B.score a = B.score rival ∧ a ≤ rival

/-- The ends of the tree arcs other than `leaving`. -/
def treeWithout (B : Basis N) (leaving : Nat) : List (Nat × Nat) :=
  ((List.range N.arcs).filter fun a => B.state a = .tree ∧ a ≠ leaving).map
    fun a => (N.tail a, N.head a)

end Basis

/-- The arc has one end in `α` and the other in `β`. -/
def Network.Between (N : Network) (α β : Nat → Prop) (a : Nat) : Prop :=
  α (N.tail a) ∧ β (N.head a) ∨ α (N.head a) ∧ β (N.tail a)

/-- From one basis to the other, all the potentials of a cluster change by the same amount. -/
def ShiftsAsOne (B B' : Basis N) (cluster : Nat → Prop) : Prop :=
  ∀ u v, cluster u → cluster v → B'.potential u - B.potential u = B'.potential v - B.potential v

variable {B B' : Basis N} {α β : Nat → Prop} {entering leaving : Nat}

private theorem score_change {a : Nat} (same : B'.state a = B.state a) :
    B'.score a = B.score a + (B'.potential (B.source a) - B.potential (B.source a)) -
      (B'.potential (B.target a) - B.potential (B.target a)) := by
  grind [Basis.score, Basis.reducedCost, Basis.source, Basis.target]

/-- **The best arc from one cluster to another stays the best if each one's potentials shift as
one,** and the arcs between them keep their states. The two clusters may be the same. -/
theorem best_arc_stays_best (shift_α : ShiftsAsOne B B' α) (shift_β : ShiftsAsOne B B' β)
    (kept : ∀ a < N.arcs, N.Between α β a → B'.state a = B.state a) {a : Nat}
    (best : B.Best α β a) : B'.Best α β a := by
  have same_state (b) (leads : B.Leads α β b ∨ B'.Leads α β b) : B'.state b = B.state b := by
    apply kept <;> grind [Basis.Leads, Basis.MayEnter, Basis.source, Basis.target, Network.Between]
  have same_rivals (b) (leads : B.Leads α β b ∨ B'.Leads α β b) :
      B'.Leads α β b ↔ B.Leads α β b := by
    simp only [Basis.Leads, Basis.MayEnter, Basis.source, Basis.target, same_state b leads]
  obtain ⟨leads, unbeaten⟩ := best
  refine ⟨(same_rivals a (.inl leads)).2 leads, fun rival leads_now => ?_⟩
  have led := (same_rivals rival (.inr leads_now)).1 leads_now
  have before := unbeaten rival led
  rw [score_change (same_state a (.inl leads)), score_change (same_state rival (.inl led)),
    shift_α _ _ leads.2.1 led.2.1, shift_β _ _ leads.2.2 led.2.2]
  grind

/-- A cluster that holds together without the leaving arc shifts as one. -/
theorem Pivot.shifts_as_one (pivot : Pivot B B' entering leaving)
    (whole : ∀ u v, α u → α v → Joined (B.treeWithout leaving) u v) : ShiftsAsOne B B' α := by
  refine fun u v hu hv =>
    (whole u v hu hv).constant (fun v => B'.potential v - B.potential v) fun _ mem => ?_
  obtain ⟨a, listed, rfl⟩ := List.mem_map.1 mem
  obtain ⟨arc, in_tree, stays⟩ : a < N.arcs ∧ B.state a = .tree ∧ a ≠ leaving := by
    simpa using listed
  have kept := pivot.others a arc (fun eq => pivot.may_enter.2.1 (eq ▸ in_tree)) stays
  have := B.tight a arc in_tree
  have := B'.tight a arc (kept.trans in_tree)
  grind

/-- **A pivot elsewhere in the tree keeps the best arc of a pair of clusters.** -/
theorem best_arc_survives_pivot (pivot : Pivot B B' entering leaving)
    (whole_α : ∀ u v, α u → α v → Joined (B.treeWithout leaving) u v)
    (whole_β : ∀ u v, β u → β v → Joined (B.treeWithout leaving) u v)
    (elsewhere : ¬N.Between α β entering ∧ ¬N.Between α β leaving) {a : Nat}
    (best : B.Best α β a) : B'.Best α β a :=
  best_arc_stays_best (pivot.shifts_as_one whole_α) (pivot.shifts_as_one whole_β)
    (fun b arc between => pivot.others b arc (by grind) (by grind)) best

end Paper
