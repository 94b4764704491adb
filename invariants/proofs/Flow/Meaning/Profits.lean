import Flow.Meaning.Flows
/-! # The dearest flow is the cheapest under the negated costs -/
namespace Flow
variable {G : Network} {q cheap : Question} {x y ray : Nat → Rat} {side : Nat → Bool}
  {level objective : Rat} {allowed : (Nat → Rat) → Prop}

def Network.negated (G : Network) : Network :=
  { G with arc := fun a => { G.arc a with cost := -(G.arc a).cost } }

theorem negated_cost (G : Network) (x : Nat → Rat) : G.negated.cost x = -G.cost x := by
  simp [Network.cost, Network.negated, Rat.neg_mul, sum_neg]

theorem dearest (h : G.negated.Cheapest allowed x) : G.Dearest allowed x :=
  ⟨h.1, fun x' other => by have := h.2 x' other; grind [negated_cost]⟩

theorem topless (h : G.negated.Bottomless allowed) : G.Topless allowed := fun ceiling =>
  (h (-ceiling)).imp fun x ⟨holds, low⟩ => ⟨holds, by grind [negated_cost]⟩

/-- The first question asks for the dearest of the flows of which the second asks for the cheapest. -/
inductive Question.Mirrors : Question → Question → Prop
  | balanced : Mirrors .balancedProfit .balanced
  | atMost : Mirrors .atMostProfit .atMost
  | mostShipped : Mirrors .mostShippedProfit .mostShipped

theorem WellPosed.mirrored (h : WellPosed G q) (mirrors : q.Mirrors cheap) :
    WellPosed G.negated cheap := by
  cases mirrors <;> exact ⟨h.nodes, h.arcs⟩

theorem Admits.mirrored (h : Admits G q x) (mirrors : q.Mirrors cheap) : Admits G.negated cheap x := by
  have wellPosed := h.wellPosed.mirrored mirrors
  cases mirrors <;> exact ⟨wellPosed, h.arcs, h.nodes⟩

theorem ProvesOptimal.mirrored (h : ProvesOptimal G q x y side level objective)
    (mirrors : q.Mirrors cheap) : ProvesOptimal G.negated cheap x y side level (G.negated.cost x) := by
  have admits := h.admits.mirrored mirrors
  cases mirrors <;> exact ⟨admits, h.arcs, h.nodes, h.most, rfl⟩

theorem ProvesInfeasible.mirrored (h : ProvesInfeasible G q y) (mirrors : q.Mirrors cheap) :
    ProvesInfeasible G.negated cheap y := by
  have wellPosed := h.wellPosed.mirrored mirrors
  cases mirrors <;> exact ⟨wellPosed, h.nodes, h.arcs, h.short, nofun⟩

theorem ProvesUnbounded.mirrored (h : ProvesUnbounded G q x ray) (mirrors : q.Mirrors cheap) :
    ProvesUnbounded G.negated cheap x ray := by
  have admits := h.admits.mirrored mirrors
  cases mirrors <;> exact ⟨admits, h.arcs, h.nodes, fun _ => h.saves nofun⟩

end Flow
