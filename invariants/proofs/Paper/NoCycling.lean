import Paper.Basis

/-! # Pivots that keep the tree strongly feasible cannot repeat a basis

Section 1 asks for "an appropriate tie-breaking rule", and says that the method terminates.

A pivot that moves flow lowers the cost. One that moves none leaves the entering arc with room in
one direction only, so in the new tree that direction leads to the root. The potentials below the
arc then rise, and the others stay. The sets T, L and U determine both cost and potentials.
-/

namespace Paper

variable {N : Network}

/-- Pivots lead from `bases 0` to `bases length`, and each leaves a strongly feasible tree. -/
def Run (bases : Nat → Basis N) (length : Nat) : Prop :=
  ∀ i < length, (∃ entering leaving, Pivot (bases i) (bases (i + 1)) entering leaving) ∧
    (bases (i + 1)).StronglyFeasible

/-- No potential falls, and some potential rises. -/
private def Rises (B B' : Basis N) : Prop :=
  (∀ v < N.nodes, B.potential v ≤ B'.potential v) ∧ ∃ v < N.nodes, B.potential v < B'.potential v

/-- The cost falls, or it stays and the potentials rise. -/
private def Progress (B B' : Basis N) : Prop := B'.cost < B.cost ∨ B'.cost = B.cost ∧ Rises B B'

private theorem Progress.trans {A B C : Basis N} (first : Progress A B) (second : Progress B C) :
    Progress A C := by
  grind [Progress, Rises]

private theorem Progress.not_same {B B' : Basis N} (progress : Progress B B') : ¬B.Same B' := by
  intro same
  have := same.cost_eq
  have := same.potential_eq
  grind [Progress, Rises]

section
variable {B B' : Basis N} {entering leaving : Nat} (pivot : Pivot B B' entering leaving)
include pivot

/-- The entering arc is empty and would gain by more flow, or is full and would gain by less. -/
private theorem Pivot.direction :
    B.flow entering = N.lower entering ∧ B.reducedCost entering < 0 ∨
      N.capacity entering = some (B.flow entering) ∧ 0 < B.reducedCost entering := by
  obtain ⟨arc, outside, _⟩ := pivot.may_enter
  have improves := pivot.improves
  have := And.intro (B.at_lower _ arc) (B.at_upper _ arc)
  cases state : B.state entering <;> grind [Basis.score]

/-- A pivot that moves flow lowers the cost. -/
theorem Pivot.cost_falls (moves : B'.flow entering ≠ B.flow entering) : B'.cost < B.cost := by
  have change := pivot.cost_change
  obtain ⟨above, below⟩ := B'.within _ pivot.may_enter.1
  rcases pivot.direction with ⟨empty, gain⟩ | ⟨full, gain⟩
  · have := Rat.mul_pos (a := -B.reducedCost entering) (b := B'.flow entering - B.flow entering)
      (by grind) (by grind)
    grind
  · have := below _ full
    have := Rat.mul_pos (b := B.flow entering - B'.flow entering) gain (by grind)
    grind

/-- After a degenerate pivot the entering arc is in the tree. -/
private theorem Pivot.in_tree (stays : B'.flow entering = B.flow entering) :
    B'.state entering = .tree := by
  obtain ⟨arc, outside, free⟩ := pivot.may_enter
  have := pivot.enters
  have := And.intro (B.at_lower _ arc) (B.at_upper _ arc)
  have := And.intro (B'.at_lower _ arc) (B'.at_upper _ arc)
  cases old : B.state entering <;> cases new : B'.state entering <;> grind

/-- After a degenerate pivot, a node's potential has risen more than its parent's if the entering
arc joins them, and otherwise as much. -/
private theorem Pivot.rise_below (stays : B'.flow entering = B.flow entering)
    (strong : B'.StronglyFeasible) {v parent : Nat} (hv : v < N.nodes) (not_root : v ≠ N.root)
    (ends : N.tail (B'.parentArc v) = v ∧ N.head (B'.parentArc v) = parent ∨
      N.head (B'.parentArc v) = v ∧ N.tail (B'.parentArc v) = parent) :
    if B'.parentArc v = entering
    then B'.potential parent - B.potential parent < B'.potential v - B.potential v
    else B'.potential parent - B.potential parent = B'.potential v - B.potential v := by
  obtain ⟨arc, in_tree, deeper⟩ := B'.spans v hv not_root
  have tight := B'.tight _ arc in_tree
  split
  next is_entering =>
    have room := strong v hv not_root
    have direction := pivot.direction
    rw [is_entering] at room tight ends deeper
    grind [Basis.reducedCost]
  next other =>
    have kept := pivot.others _ arc other fun eq => pivot.leaves (eq ▸ in_tree)
    have := B.tight _ arc (kept ▸ in_tree)
    grind

private theorem Pivot.rises (stays : B'.flow entering = B.flow entering)
    (strong : B'.StronglyFeasible) : Rises B B' := by
  have none_falls : ∀ v < N.nodes, B.potential v ≤ B'.potential v := by
    refine B'.descend (by simp [B.root_zero, B'.root_zero]) fun v hv not_root _ _ ends ih => ?_
    have := pivot.rise_below stays strong hv not_root ends
    grind
  obtain ⟨v, hv, not_root, hangs⟩ := B'.acyclic _ pivot.may_enter.1 (pivot.in_tree stays)
  refine ⟨none_falls, v, hv, ?_⟩
  obtain ⟨arc, _, ⟨end_at, _⟩ | ⟨end_at, _⟩⟩ := B'.spans v hv not_root
  · have := pivot.rise_below stays strong hv not_root (.inl ⟨end_at, rfl⟩)
    have := none_falls _ (N.ends _ arc).2
    grind
  · have := pivot.rise_below stays strong hv not_root (.inr ⟨end_at, rfl⟩)
    have := none_falls _ (N.ends _ arc).1
    grind

private theorem Pivot.progress (strong : B'.StronglyFeasible) : Progress B B' := by
  by_cases stays : B'.flow entering = B.flow entering
  · have change := pivot.cost_change
    rw [stays] at change
    exact .inr ⟨by grind, pivot.rises stays strong⟩
  · exact .inl (pivot.cost_falls stays)

end

/-- **Pivots that keep the tree strongly feasible never repeat a basis.** -/
theorem no_basis_repeats {bases : Nat → Basis N} {length : Nat} (run : Run bases length)
    {i j : Nat} (earlier : i < j) (within : j ≤ length) : ¬(bases i).Same (bases j) := by
  have step (k) (hk : k < length) : Progress (bases k) (bases (k + 1)) := by
    obtain ⟨⟨_, _, pivot⟩, strong⟩ := run k hk
    exact pivot.progress strong
  apply Progress.not_same
  induction earlier with
  | refl => exact step i within
  | step _ ih => exact (ih (by omega)).trans (step _ within)

/-- The states of the first `arcs` arcs, as a number in base 3. -/
private def code (state : Nat → State) : Nat → Nat
  | 0 => 0
  | arcs + 1 => 3 * code state arcs + match state arcs with | .tree => 0 | .lower => 1 | .upper => 2

private theorem code_lt (state : Nat → State) (arcs : Nat) : code state arcs < 3 ^ arcs := by
  induction arcs <;> grind [code]

private theorem same_of_code {s s' : Nat → State} {arcs : Nat} (eq : code s arcs = code s' arcs) :
    ∀ a < arcs, s a = s' a := by
  induction arcs with
  | zero => omega
  | succ last ih =>
    have digits : code s last = code s' last ∧ s last = s' last := by
      simp only [code] at eq
      cases old : s last <;> cases new : s' last <;> simp [old, new] at eq ⊢ <;> omega
    grind

/-- **The method terminates:** such pivots number fewer than 3^m. -/
theorem pivots_terminate {bases : Nat → Basis N} {length : Nat} (run : Run bases length) :
    length < 3 ^ N.arcs := by
  let codes := (List.range (length + 1)).map fun i => code (bases i).state N.arcs
  have distinct : codes.Nodup := by
    refine List.pairwise_map.2 (List.pairwise_lt_range.imp_of_mem fun _ mem earlier eq => ?_)
    exact no_basis_repeats run earlier (by grind) (same_of_code eq)
  have bounded : codes ⊆ List.range (3 ^ N.arcs) := by
    intro _ mem
    obtain ⟨_, _, rfl⟩ := List.mem_map.1 mem
    exact List.mem_range.2 (code_lt _ _)
  simpa [codes, Nat.succ_le_iff] using distinct.length_le_of_subset bounded

/-! ## The hypotheses can be met -/

/-- Two arcs from node 1 to the root, of costs 2 and 1, and one back of cost −3. -/
private def loop : Network where
  nodes := 2
  arcs := 3
  root := 0
  tail a := if a = 2 then 0 else 1
  head a := if a = 2 then 1 else 0
  cost a := [2, 1, -3].getD a 0
  lower _ := 0
  capacity a := if a = 2 then some 4 else none
  supply _ := 0
  ends := by decide

/-- Arc 1 replaces arc 0 and moves no flow. Then arc 2 fills up. -/
private def stage (i : Fin 3) : Basis loop where
  state a := if a = min i.val 1 then .tree else if a = 2 ∧ i = 2 then .upper else .lower
  flow a := if i = 2 ∧ a ≠ 0 then 4 else 0
  potential v := if v = 0 then 0 else if i = 0 then -2 else -1
  parentArc _ := min i.val 1
  depth v := v
  spans := by decide +kernel +revert
  acyclic := by decide +kernel +revert
  at_lower := by decide +kernel +revert
  at_upper := by decide +kernel +revert
  within := by decide +kernel +revert
  balanced := by decide +kernel +revert
  root_zero := rfl
  tight := by decide +kernel +revert

example : Run (fun i => stage (.ofNat 3 i)) 2 ∧
    (stage 1).cost = (stage 0).cost ∧ (stage 2).cost < (stage 1).cost := by
  refine ⟨fun i _ => ⟨?_, ?_⟩, by decide +kernel⟩
  · match i with
    | 0 => exact ⟨1, 0, by constructor <;> (try unfold Basis.MayEnter) <;> decide +kernel⟩
    | 1 => exact ⟨2, 2, by constructor <;> (try unfold Basis.MayEnter) <;> decide +kernel⟩
  · have strong : ∀ i, (stage i).StronglyFeasible := by
      unfold Basis.StronglyFeasible
      decide +kernel
    exact strong _

end Paper
