import Flow.Posed
/-! # Minimum cost flow, with supplies that are met or are only limits -/
namespace Flow
variable {G : Network} {q : Question} {x y ray : Nat → Rat} {side : Nat → Bool}
  {level objective : Rat}

theorem has_exactly {net value : Rat} : (exactly value).Has net ↔ net = value := by
  simp only [Range.Has, exactly, Option.some.injEq, forall_eq']
  grind

theorem has_upTo {net stock : Rat} :
    (upTo stock).Has net ↔ if 0 < stock then 0 ≤ net ∧ net ≤ stock else stock ≤ net ∧ net ≤ 0 := by
  unfold upTo
  split <;> simp [Range.Has]

theorem has_any {net : Rat} : (Range.mk none none).Has net := by simp [Range.Has]

theorem admits_iff (wellPosed : WellPosed G q) (same : ∀ arc, q.pose arc = arc)
    (fractional : q.isMatching = false) :
    Admits G q x ↔ G.Bounded x ∧ ∀ v < G.nodes, (range G q v).Has (G.net x v) :=
  ⟨fun h => ⟨fun a ha => same (G.arc a) ▸ (h.arcs a ha).1, h.nodes⟩,
   fun h => ⟨wellPosed, fun a ha => ⟨(same _).symm ▸ h.1 a ha, by simp [fractional]⟩, h.2⟩⟩

theorem admits_balanced (h : WellPosed G .balanced) : Admits G .balanced = G.Feasible := by
  ext x
  rw [admits_iff h (fun _ => rfl) rfl]
  refine and_congr Iff.rfl (forall_congr' fun v => imp_congr Iff.rfl ?_)
  cases free : G.free v <;> simp [range, free, has_exactly, has_any]

theorem admits_atMost (h : WellPosed G .atMost) : Admits G .atMost = G.MeetsDemands := by
  ext x
  rw [admits_iff h (fun _ => rfl) rfl]
  refine and_congr Iff.rfl (forall_congr' fun v => imp_congr Iff.rfl ?_)
  cases free : G.free v <;> by_cases supply : 0 < G.supply v <;>
    simp [range, free, supply, has_exactly, has_upTo, has_any]

theorem admits_mostShipped (h : WellPosed G .mostShipped) : Admits G .mostShipped = G.Ships := by
  ext x
  rw [admits_iff h (fun _ => rfl) rfl]
  simp only [range, has_upTo, Network.Ships]

theorem sent_mostShipped : sent G .mostShipped x = G.shipped x := by
  simp [sent, isSource, Network.shipped]

theorem ProvesOptimal.with_gains (h : ProvesOptimal G q x y side level objective)
    (gains : q = .balanced ∨ q = .atMost) : G.Cheapest (Admits G q) x := by
  refine ⟨h.admits, fun x' other => ?_⟩
  obtain rfl | rfl := gains
  all_goals exact h.cheapest_of_equals other rfl (by simp [sent, isSource])

theorem ProvesUnbounded.with_gains (h : ProvesUnbounded G q x ray)
    (gains : q = .balanced ∨ q = .atMost) : G.Bottomless (Admits G q) := fun floor => by
  obtain ⟨fractional, saves, keeps⟩ : q.isMatching = false ∧ G.cost ray < 0 ∧
      ∀ v < G.nodes, range G q v = ⟨none, none⟩ ∨ G.net ray v = 0 := by
    have nodes := h.nodes
    obtain rfl | rfl := gains <;> exact ⟨rfl, h.saves (by simp), by grind [RayKeeps, range]⟩
  obtain ⟨t, ht, cheap⟩ := far_along saves x floor
  refine ⟨_, h.along fractional h.admits ht fun v hv => ?_, cheap⟩
  rcases keeps v hv with free | kept
  · exact free ▸ has_any
  · simpa [kept, Rat.add_zero] using h.admits.nodes v hv

theorem ProvesOptimal.balanced (h : ProvesOptimal G .balanced x y side level objective) :
    G.Cheapest G.Feasible x :=
  admits_balanced h.admits.wellPosed ▸ h.with_gains (.inl rfl)

theorem ProvesOptimal.atMost (h : ProvesOptimal G .atMost x y side level objective) :
    G.Cheapest G.MeetsDemands x :=
  admits_atMost h.admits.wellPosed ▸ h.with_gains (.inr rfl)

theorem ProvesUnbounded.balanced (h : ProvesUnbounded G .balanced x ray) : G.Bottomless G.Feasible :=
  admits_balanced h.admits.wellPosed ▸ h.with_gains (.inl rfl)

theorem ProvesUnbounded.atMost (h : ProvesUnbounded G .atMost x ray) : G.Bottomless G.MeetsDemands :=
  admits_atMost h.admits.wellPosed ▸ h.with_gains (.inr rfl)

theorem ProvesInfeasible.balanced (h : ProvesInfeasible G .balanced y) : ∀ x, ¬ G.Feasible x :=
  admits_balanced h.wellPosed ▸ h.admits_none

theorem ProvesInfeasible.atMost (h : ProvesInfeasible G .atMost y) : ∀ x, ¬ G.MeetsDemands x :=
  admits_atMost h.wellPosed ▸ h.admits_none

theorem ProvesInfeasible.mostShipped (h : ProvesInfeasible G .mostShipped y) : ∀ x, ¬ G.Ships x :=
  admits_mostShipped h.wellPosed ▸ h.admits_none

theorem ProvesOptimal.mostShipped (h : ProvesOptimal G .mostShipped x y side level objective) :
    G.Cheapest G.ShipsMost x := by
  have most := fun x' => sends_most (x' := x') rfl h.most.1 h.most.2
  have cheapest := fun x' other => h.cheapest_of_equals (x' := x') other rfl
  have admits := h.admits
  simp only [admits_mostShipped admits.wellPosed, sent_mostShipped] at most cheapest admits
  exact ⟨⟨admits, most⟩, fun x' other =>
    cheapest x' other.1 (Rat.le_antisymm (most x' other.1) (other.2 x admits))⟩

theorem ProvesUnbounded.mostShipped (h : ProvesUnbounded G .mostShipped x ray) :
    IsUnbounded G .mostShipped := by
  simp only [IsUnbounded, ← admits_mostShipped h.admits.wellPosed]
  refine ⟨⟨x, h.admits⟩, fun start admits floor => ?_⟩
  obtain ⟨t, ht, cheap⟩ := far_along (G := G) (ray := ray) (h.saves (by simp)) start floor
  have kept : ∀ v < G.nodes, G.net start v + t * G.net ray v = G.net start v := fun v hv => by
    rw [show G.net ray v = 0 from h.nodes v hv]
    grind
  refine ⟨_, ⟨h.along rfl admits ht fun v hv => ?_, sum_congr fun v hv => ?_⟩, cheap⟩
  · exact (kept v hv).symm ▸ admits.nodes v hv
  · rw [net_along, kept v hv]

end Flow
