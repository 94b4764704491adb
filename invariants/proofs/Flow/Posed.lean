import Flow.Duality
/-! # What a right certificate shows about the flows that its question admits -/
namespace Flow
variable {G : Network} {q : Question} {x x' y ray : Nat → Rat} {side : Nat → Bool}
  {level objective : Rat}

@[simp, grind =] theorem pose_tail (arc : Arc) : (q.pose arc).tail = arc.tail := by cases q <;> rfl

@[simp, grind =] theorem pose_head (arc : Arc) : (q.pose arc).head = arc.head := by cases q <;> rfl

@[simp, grind =] theorem pose_gain (arc : Arc) : (q.pose arc).gain = arc.gain := by cases q <;> rfl

@[simp] theorem posed_nodes : (posed G q).nodes = G.nodes := rfl

@[simp] theorem posed_arcs : (posed G q).arcs = G.arcs := rfl

@[simp] theorem posed_arc (a : Nat) : (posed G q).arc a = q.pose (G.arc a) := rfl

@[simp] theorem posed_net : (posed G q).net = G.net := by
  funext x v
  simp [Network.net]

def Question.hasGains : Question → Bool
  | .balanced | .atMost | .balancedProfit | .atMostProfit => true
  | _ => false

theorem WellPosed.closed (h : WellPosed G q) : (posed G q).Closed := fun a ha => by
  simpa using And.intro (h.arcs a ha).1 (h.arcs a ha).2.1

theorem WellPosed.gain (h : WellPosed G q) (plain : q.hasGains = false) {a : Nat}
    (ha : a < G.arcs) : (G.arc a).gain = 1 := by
  have := (h.arcs a ha).2.2
  cases q <;> simp_all [Question.hasGains, Question.Allows]

theorem WellPosed.plain (h : WellPosed G q) (plain : q.hasGains = false) : (posed G q).Plain :=
  ⟨h.closed, fun a ha => by simpa using h.gain plain ha⟩

theorem WellPosed.all_nets (h : WellPosed G q) (plain : q.hasGains = false) (x : Nat → Rat) :
    sum G.nodes (G.net x) = 0 := by
  simpa using Flow.all_nets (h.plain plain) x

theorem Admits.bounded (h : Admits G q x) : (posed G q).Bounded x := fun a ha => (h.arcs a ha).1

/-- What the sources send. -/
def sent (G : Network) (q : Question) (x : Nat → Rat) : Rat :=
  sum G.nodes fun v => if isSource G q v then G.net x v else 0

theorem paid_at_levels (levels : Rat × Rat) (x : Nat → Rat) :
    sum G.nodes (fun v => (if isSource G q v then levels.1 else levels.2) * G.net x v) =
      (levels.1 - levels.2) * sent G q x + levels.2 * sum G.nodes (G.net x) := by
  simp only [sent, ← sum_mul, ← sum_add]
  exact sum_congr fun v _ => by split <;> grind

theorem ProvesOptimal.cheapest (h : ProvesOptimal G q x y side level objective)
    (other : Admits G q x') :
    let (first, second) := levels q y level
    (posed G q).cost x + ((first - second) * sent G q x + second * sum G.nodes (G.net x)) ≤
      (posed G q).cost x' + ((first - second) * sent G q x' + second * sum G.nodes (G.net x')) := by
  have := cheapest_at_levels (G := posed G q) (x := x) (y := y) (range := range G q)
    (level := fun v => if isSource G q v then (levels q y level).1 else (levels q y level).2)
    h.admits.wellPosed.closed h.arcs (by simpa [NodeSlack] using h.nodes) other.bounded
    (by simpa using other.nodes)
  simpa only [posed_net, posed_nodes, paid_at_levels] using this

/-- It is the cheapest of the flows that send as much. -/
theorem ProvesOptimal.cheapest_of_equals (h : ProvesOptimal G q x y side level objective)
    (other : Admits G q x') (zero : (levels q y level).2 = 0) (same : sent G q x' = sent G q x) :
    (posed G q).cost x ≤ (posed G q).cost x' := by
  have := h.cheapest other
  simp only [zero, same, Rat.zero_mul] at this
  grind

theorem sends_most (plain : q.hasGains = false) (arcs : ArcsTight G q side x)
    (nodes : ∀ v < G.nodes, NodeTight G q side x v) (other : Admits G q x') :
    sent G q x' ≤ sent G q x := by
  have across := tight_sends_most (other.wellPosed.plain plain) arcs other.bounded
  have beside := sum_le (n := G.nodes)
    (f := fun v => (if isSource G q v then G.net x' v else 0) - if side v then G.net x' v else 0)
    (g := fun v => (if isSource G q v then G.net x v else 0) - if side v then G.net x v else 0)
    fun v hv => by
      have := nodes v hv
      have := other.nodes v hv
      grind [NodeTight, Range.Has]
  simp only [sum_sub] at beside
  simp only [posed_net, posed_nodes] at across
  grind [sent]

theorem ProvesInfeasible.admits_none (h : ProvesInfeasible G q y) (x : Nat → Rat) :
    ¬ Admits G q x := fun admits => by
  have := wanted_le_carried (G := posed G q) (range := range G q) h.wellPosed.closed h.nodes h.arcs
    admits.bounded (by simpa using admits.nodes)
  have short := h.short
  simp only [posed_nodes, posed_arcs, posed_arc] at this
  grind [shortfall]

/-- Any multiple of the ray can be added to any flow. -/
theorem ProvesUnbounded.along (h : ProvesUnbounded G q x ray) (fractional : q.isMatching = false)
    (start : Admits G q x') {t : Rat} (ht : 0 ≤ t)
    (nodes : ∀ v < G.nodes, (range G q v).Has (G.net x' v + t * G.net ray v)) :
    Admits G q fun a => x' a + t * ray a where
  wellPosed := start.wellPosed
  arcs a ha := ⟨(h.arcs a ha).along (start.arcs a ha).1 ht, by simp [fractional]⟩
  nodes := by simpa only [net_along] using nodes

theorem far_along (saves : G.cost ray < 0) (x : Nat → Rat) (floor : Rat) :
    ∃ t, 0 ≤ t ∧ G.cost (fun a => x a + t * ray a) < floor := by
  obtain ⟨t, ht, far⟩ := exists_multiple (step := -G.cost ray) (by grind) (G.cost x - floor)
  exact ⟨t, ht, by rw [cost_along]; grind⟩

end Flow
