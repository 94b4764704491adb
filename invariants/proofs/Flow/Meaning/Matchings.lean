import Flow.Meaning.Flows
/-! # Assignments and largest matchings -/
namespace Flow
variable {G : Network} {q : Question} {left side : Nat → Bool} {greatest : Bool}
  {partners x x' y ray : Nat → Rat} {level objective limit : Rat}

def Bipartite (G : Network) (left : Nat → Bool) : Prop :=
  ∀ a < G.arcs, ArcSuits G (.assignment left (fun _ => 1) false) a

theorem Bipartite.net (h : Bipartite G left) (x : Nat → Rat) (v : Nat) :
    G.net x v = if left v then G.degree x v else -G.degree x v := by
  simp only [Network.net, Network.degree, ← sum_neg]
  split <;> refine sum_congr fun a ha => ?_ <;> obtain ⟨_, _, gain, _, _⟩ := h a ha <;>
    rw [gain] <;> grind

/-- The left side sends what all arcs carry. -/
theorem Bipartite.left_sends (h : Bipartite G left) (x : Nat → Rat) :
    sum G.nodes (fun v => if left v then G.net x v else 0) = sum G.arcs x := by
  rw [side_nets ⟨fun a ha => ⟨(h a ha).1, (h a ha).2.1⟩, fun a ha => (h a ha).2.2.1⟩]
  exact sum_congr fun a ha => by obtain ⟨_, _, _, _, _⟩ := h a ha; grind

theorem degree_nonneg (chosen : ∀ a < G.arcs, x a = 0 ∨ x a = 1) (v : Nat) : 0 ≤ G.degree x v :=
  sum_nonneg (by grind)

theorem admits_chosen (wellPosed : WellPosed G q) (matching : q.isMatching = true) :
    Admits G q x ↔
      (∀ a < G.arcs, x a = 0 ∨ x a = 1) ∧ ∀ v < G.nodes, (range G q v).Has (G.net x v) := by
  refine ⟨fun h => ⟨fun a ha => (h.arcs a ha).2 matching, h.nodes⟩,
    fun h => ⟨wellPosed, fun a ha => ⟨?_, fun _ => h.1 a ha⟩, h.2⟩⟩
  have := h.1 a ha
  cases q <;> first | contradiction | (simp only [Question.pose, Question.asPair, Arc.Has]; grind)

theorem admits_assignment (h : WellPosed G (.assignment left partners greatest)) :
    Admits G (.assignment left partners greatest) = G.Assignment left partners := by
  have sizes : surplus G (.assignment left partners greatest) =
      G.sizeOf left partners true - G.sizeOf left partners false := by
    simp only [Network.sizeOf, ← sum_sub]
    exact sum_congr fun v _ => by grind [Question.units]
  have each (x : Nat → Rat) (v : Nat) :
      (range G (.assignment left partners greatest) v).Has (G.net x v) ↔
      G.degree x v ≤ partners v ∧
        (G.sizeOf left partners (left v) ≤ G.sizeOf left partners (!left v) → G.degree x v = partners v) := by
    rw [Bipartite.net (left := left) h.arcs]
    cases onLeft : left v <;> simp [range, onLeft, Range.Has, sizes] <;> grind
  ext x
  simp only [admits_chosen h rfl, each, Network.Assignment, Network.Matching]
  grind

theorem admits_mostMatched (h : WellPosed G (.mostMatched left partners greatest)) :
    Admits G (.mostMatched left partners greatest) = G.Matching partners := by
  ext x
  rw [admits_chosen h rfl]
  refine and_congr_right fun chosen => forall_congr' fun v => imp_congr Iff.rfl ?_
  have := degree_nonneg chosen v
  rw [Bipartite.net (left := left) h.arcs]
  cases onLeft : left v <;> simp [range, onLeft, Range.Has] <;> grind

theorem admits_limited (h : WellPosed G (.limited left partners greatest limit)) :
    Admits G (.limited left partners greatest limit) = G.Matching partners := by
  have same : WellPosed G (.mostMatched left partners greatest) := ⟨h.nodes, h.arcs⟩
  ext x
  rw [← admits_mostMatched same, admits_chosen h rfl, admits_chosen same rfl]
  rfl

theorem better (h : (posed G (.assignment left partners greatest)).cost x ≤
    (posed G (.assignment left partners greatest)).cost x') :
    if greatest then G.cost x' ≤ G.cost x else G.cost x ≤ G.cost x' := by
  cases greatest
  · exact h
  · simp only [Network.cost, posed_arcs, posed_arc, Question.pose, Question.asPair, if_true,
      Rat.neg_mul, sum_neg] at h ⊢
    grind

theorem ProvesOptimal.assignment
    (h : ProvesOptimal G (.assignment left partners greatest) x y side level objective) :
    G.Best greatest (G.Assignment left partners) x := by
  rw [← admits_assignment h.admits.wellPosed]
  exact ⟨h.admits, fun _ other =>
    better (h.cheapest_of_equals other rfl (by simp [sent, isSource]))⟩

theorem ProvesOptimal.mostMatched
    (h : ProvesOptimal G (.mostMatched left partners greatest) x y side level objective) :
    G.Best greatest (G.LargestMatching partners) x := by
  have most := fun x' => sends_most (x' := x') rfl h.most.1 h.most.2
  have cheapest := fun x' other => h.cheapest_of_equals (x' := x') other rfl
  have admits := h.admits
  have pairs : ∀ x, sent G (.mostMatched left partners greatest) x = sum G.arcs x :=
    Bipartite.left_sends (left := left) admits.wellPosed.arcs
  simp only [admits_mostMatched admits.wellPosed, pairs] at most cheapest admits
  exact ⟨⟨admits, most⟩, fun x' other => better (left := left) (partners := partners)
    (cheapest x' other.1 (Rat.le_antisymm (most x' other.1) (other.2 x admits)))⟩

theorem ProvesOptimal.limited
    (h : ProvesOptimal G (.limited left partners greatest limit) x y side level objective) :
    (G.less limit).Best greatest (G.Matching partners) x := by
  have same : posed G (.limited left partners greatest limit) =
      posed (G.less limit) (.assignment left partners greatest) := by
    have flipped (cost : Rat) : limit - cost = -(cost - limit) := by grind
    simp only [posed, Question.pose, Question.asPair, Network.less, flipped]
    rfl
  rw [← admits_limited h.admits.wellPosed]
  exact ⟨h.admits, fun _ other =>
    better (same ▸ h.cheapest_of_equals other rfl (by simp [sent, isSource]))⟩

/-- A ray that changes no net is empty, since all arcs lead one way. -/
theorem ProvesUnbounded.not_bipartite (h : ProvesUnbounded G q x ray) (bipartite : Bipartite G left)
    (kept : ∀ v < G.nodes, G.net ray v = 0) (saves : (posed G q).cost ray < 0) : False := by
  have nonneg : ∀ a < G.arcs, 0 ≤ ray a := fun a ha => by have := h.arcs a ha; grind [Arc.Endless]
  have total := (bipartite.left_sends ray).symm.trans (sum_zero (by grind))
  rw [Network.cost, sum_zero fun a ha => ?_] at saves
  · grind
  · simp [Rat.le_antisymm (total ▸ term_le_sum nonneg ha) (nonneg a ha)]

end Flow
