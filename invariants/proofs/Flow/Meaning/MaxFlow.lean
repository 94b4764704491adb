import Flow.Posed
/-! # Maximum flow and minimum cut -/
namespace Flow
variable {G : Network} {source sink : Nat} {x y ray : Nat → Rat} {side : Nat → Bool}
  {level objective : Rat}

/-- What the source sends, the sink takes. -/
theorem sink_takes (h : WellPosed G (.maxFlow source sink))
    (kept : ∀ v < G.nodes, v ≠ source → v ≠ sink → G.net x v = 0) :
    G.net x sink = -G.net x source := by
  obtain ⟨hs, ht, differ⟩ := h.nodes
  have total := h.all_nets rfl x
  rw [sum_congr (g := fun v =>
      (if v = source then G.net x v else 0) + if v = sink then G.net x v else 0) (by grind),
    sum_add, sum_single hs (by grind), sum_single ht (by grind)] at total
  grind

theorem admits_maxFlow (h : WellPosed G (.maxFlow source sink)) :
    Admits G (.maxFlow source sink) = G.IsFlow source sink := by
  obtain ⟨hs, ht, differ⟩ := h.nodes
  ext x
  constructor
  · refine fun admits => ⟨fun a ha => (admits.arcs a ha).1, fun v hv notSource notSink => ?_, ?_⟩
    · have := admits.nodes v hv
      simp [range, Range.Has, exactly, notSource, notSink] at this
      grind
    · simpa [range, Range.Has] using admits.nodes source hs
  · refine fun ⟨arcs, kept, value⟩ => ⟨h, fun a ha => ⟨arcs a ha, nofun⟩, fun v hv => ?_⟩
    have := sink_takes h kept
    grind [range, Range.Has, exactly]

theorem sent_maxFlow (hs : source < G.nodes) : sent G (.maxFlow source sink) x = G.net x source := by
  rw [sent, sum_single hs (by grind [isSource])]
  simp [isSource]

theorem ProvesOptimal.maxFlow (h : ProvesOptimal G (.maxFlow source sink) x y side level objective) :
    G.MaximumFlow source sink x := by
  have wellPosed := h.admits.wellPosed
  rw [Network.MaximumFlow, ← admits_maxFlow wellPosed]
  refine ⟨h.admits, fun x' other => ?_⟩
  have free : ∀ x, (posed G (.maxFlow source sink)).cost x = 0 := fun x =>
    sum_zero fun a _ => Rat.zero_mul _
  have cheapest := h.cheapest other
  simp only [levels, free, wellPosed.all_nets rfl, sent_maxFlow wellPosed.nodes.1] at cheapest
  have rises : y source < y sink := h.most
  exact Rat.le_of_mul_le_mul_left (c := y sink - y source) (by grind) (by grind)

theorem ProvesUnbounded.maxFlow (h : ProvesUnbounded G (.maxFlow source sink) x ray) :
    IsUnbounded G (.maxFlow source sink) := fun ceiling => by
  have wellPosed := h.admits.wellPosed
  obtain ⟨arcs, kept, value⟩ := admits_maxFlow wellPosed ▸ h.admits
  have gains : 0 < G.net ray source := by simpa [RayKeeps] using h.nodes source wellPosed.nodes.1
  obtain ⟨t, ht, far⟩ := exists_multiple gains ceiling
  have := Rat.mul_nonneg ht (Rat.le_of_lt gains)
  refine ⟨fun a => x a + t * ray a, ⟨fun a ha => ?_, fun v hv notSource notSink => ?_, ?_⟩, ?_⟩
  · exact (h.arcs a ha).along (arcs a ha) ht
  · have still : G.net ray v = 0 := by simpa [RayKeeps, notSource, notSink] using h.nodes v hv
    rw [net_along, kept v hv notSource notSink, still]
    grind
  all_goals rw [net_along]; grind

/-- A flow's value is what crosses any cut. -/
theorem value_across (wellPosed : WellPosed G (.maxFlow source sink)) (flow : G.IsFlow source sink x)
    (separates : side source = true ∧ side sink = false) :
    G.net x source = sum G.arcs fun a =>
      (if side (G.arc a).tail then x a else 0) - if side (G.arc a).head then x a else 0 := by
  have := side_nets (wellPosed.plain rfl) x side
  have kept := flow.2.1
  simp only [posed_net, posed_nodes] at this
  rw [sum_single wellPosed.nodes.1 (by grind)] at this
  simpa [separates.1] using this

theorem ProvesCut.meaning (h : ProvesCut G source sink x side)
    (admits : Admits G (.maxFlow source sink) x) :
    G.MaximumFlow source sink x ∧ G.MinimumCut source sink side ∧
      G.capacityOf side = G.net x source := by
  have wellPosed := admits.wellPosed
  have flow := admits_maxFlow wellPosed ▸ admits
  have tight := h.tight
  simp only [ArcsTight, Arc.Tight, Question.pose] at tight
  have isCut : G.Cut source sink side := ⟨h.separates.1, h.separates.2, by grind [Network.leaves]⟩
  have full : G.capacityOf side = G.net x source := by
    rw [value_across wellPosed flow h.separates]
    exact sum_congr fun a ha => by have := tight a ha; grind [Network.leaves]
  have weak {x side} (flow : G.IsFlow source sink x) (cut : G.Cut source sink side) :
      G.net x source ≤ G.capacityOf side := by
    rw [value_across wellPosed flow ⟨cut.1, cut.2.1⟩]
    refine sum_le fun a ha => ?_
    have := flow.1 a ha
    have := cut.2.2 a ha
    cases capacity : (G.arc a).capacity <;> grind [Network.leaves]
  exact ⟨⟨flow, fun _ other => full ▸ weak other isCut⟩,
    ⟨isCut, fun _ other => full ▸ weak flow other⟩, full⟩

end Flow
