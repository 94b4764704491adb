import Flow.Meaning.Flows
/-! # Shortest paths -/
namespace Flow
open Network (Walk)
variable {G : Network} {source : Nat} {reached side : Nat → Bool} {x y ray : Nat → Rat}
  {level objective : Rat} {distance : Nat → Option Rat}

theorem Network.Walk.forget {along : Nat → Prop} {v : Nat} {length : Rat}
    (walk : G.Walk along source v length) : G.Walk (fun _ => True) source v length := by
  induction walk with
  | stay => exact .stay
  | step ha _ _ ih => exact .step ha trivial ih

/-- Where no arc offers a shortcut, no walk does. -/
theorem no_shorter_walk (start : distance source = some 0)
    (arcs : ∀ a < G.arcs, NoShortcut distance (G.arc a)) {v : Nat} {length : Rat}
    (walk : G.Walk (fun _ => True) source v length) : ∃ d, distance v = some d ∧ d ≤ length := by
  induction walk with
  | stay => exact ⟨0, start, by grind⟩
  | step ha _ _ ih =>
    obtain ⟨before, known, _⟩ := ih
    obtain ⟨d, known, _⟩ := arcs _ ha before known
    exact ⟨d, known, by grind⟩

theorem ProvesPaths.meaning {parent : Nat → Option Nat} {rank : Nat → Nat}
    (h : ProvesPaths G source distance parent rank) : G.ShortestPaths source distance parent := by
  have walks : ∀ v < G.nodes, ∀ d, distance v = some d →
      G.Walk (fun a => parent (G.arc a).head = some a) source v d := by
    intro v
    induction height : rank v using Nat.strongRecOn generalizing v with | ind _ ih
    intro hv d known
    by_cases isSource : v = source
    · rw [isSource, show d = 0 by have := h.start; grind]
      exact .stay
    have has := h.nodes v hv isSource
    unfold HasParent at has
    split at has
    · grind
    next a last =>
      obtain ⟨ha, rfl, lower, before, earlier, sums⟩ := has
      rw [show d = before + (G.arc a).cost by grind]
      exact .step ha last (ih _ (height ▸ lower) _ rfl (h.arcs a ha).1.1 before earlier)
  exact ⟨fun v hv => ⟨fun d known => (walks v hv d known).forget,
    fun _ => no_shorter_walk h.start.2.1 fun a ha => (h.arcs a ha).2⟩, walks⟩

/-! ## From a flow of one unit to each node -/

theorem Admits.fed (h : Admits G (.shortestPaths source reached) x) {v : Nat} (hv : v < G.nodes)
    (other : v ≠ source) : G.net x v = if reached v then -1 else 0 := by
  simpa [range, has_exactly, other, Question.units] using h.nodes v hv

theorem Admits.from_reached (h : Admits G (.shortestPaths source reached) x) {a : Nat}
    (ha : a < G.arcs) : 0 ≤ x a ∧ (reached (G.arc a).tail = false → x a = 0) := by
  have := (h.arcs a ha).1
  simp only [Question.pose, Arc.Has] at this
  exact ⟨this.1, fun out => Rat.le_antisymm (this.2 0 (by simp [out])) this.1⟩

/-- What holds of the source, and passes along each arc with flow, holds of each node that is fed. -/
theorem Admits.spreads (h : Admits G (.shortestPaths source reached) x) {holds : Nat → Prop}
    (start : holds source) (passes : ∀ a < G.arcs, 0 < x a → holds (G.arc a).tail → holds (G.arc a).head)
    {v : Nat} (hv : v < G.nodes) (fed : reached v = true) : holds v := by
  classical
  apply Classical.byContradiction fun fails => ?_
  -- The other nodes take in flow, yet none crosses to them.
  have across := side_nets (h.wellPosed.plain rfl) x fun v => ¬ holds v
  simp only [posed_net, posed_nodes, posed_arcs, posed_arc, pose_tail, pose_head] at across
  have none_enters : 0 ≤ sum G.nodes fun v => if decide ¬ holds v then G.net x v else 0 := by
    rw [across]
    refine sum_nonneg fun a ha => ?_
    have := (h.from_reached ha).1
    have := passes a ha
    grind
  have takes := term_le_sum (f := fun v => -if decide ¬ holds v then G.net x v else 0)
    (fun w hw => by have := h.fed hw; grind) hv
  have := h.fed hv
  rw [sum_neg] at takes
  grind

theorem ProvesOptimal.shortestPaths
    (h : ProvesOptimal G (.shortestPaths source reached) x y side level objective) :
    HasOptimum G x objective (.shortestPaths source reached) := by
  have wellPosed := h.admits.wellPosed
  have slack : ∀ a < G.arcs, reached (G.arc a).tail = true →
      y (G.arc a).head ≤ y (G.arc a).tail + (G.arc a).cost ∧
      (0 < x a → y (G.arc a).head = y (G.arc a).tail + (G.arc a).cost) := fun a ha inside => by
    have := h.arcs a ha
    simp only [Arc.Slack, Arc.reducedCost, Question.pose, inside, wellPosed.gain rfl ha] at this
    grind
  have tight : ∀ a < G.arcs, 0 < x a → y (G.arc a).head = y (G.arc a).tail + (G.arc a).cost :=
    fun a ha used => (slack a ha (by have := h.admits.from_reached ha; grind)).2 used
  let distance (v : Nat) := if reached v then some (y v - y source) else none
  refine ⟨distance, fun v hv => ⟨fun d known => ?_,
    fun _ => no_shorter_walk (distance := distance) ?_ fun a ha before known => ?_⟩, ?_⟩
  · rw [show d = y v - y source by grind]
    refine h.admits.spreads (holds := fun v => G.Walk (fun _ => True) source v (y v - y source))
      (Rat.sub_self ▸ .stay) (fun a ha used walk => ?_) hv (by grind)
    have longer := Walk.step ha trivial walk
    have := tight a ha used
    rwa [show y (G.arc a).tail - y source + (G.arc a).cost = y (G.arc a).head - y source by grind]
      at longer
  · simp [distance, wellPosed.nodes.2, Rat.sub_self]
  · have := (wellPosed.arcs a ha).2.2.2
    have := slack a ha
    exact ⟨y (G.arc a).head - y source, by grind, by grind⟩
  · have weighted := weighted_nets wellPosed.closed x fun v => y source - y v
    simp only [posed_net, posed_nodes, posed_arcs, posed_arc] at weighted
    refine h.objective.trans
      ((sum_congr fun a ha => ?_).trans (weighted.symm.trans (sum_congr fun v hv => ?_)))
    · simp only [Arc.weight, pose_tail, pose_head, pose_gain, wellPosed.gain rfl ha]
      by_cases unused : x a = 0
      · simp [unused]
      · rw [tight a ha (by have := h.admits.from_reached ha; grind)]
        grind
    · by_cases isSource : v = source
      · simp [distance, isSource, wellPosed.nodes.2, Rat.sub_self]
      · rw [h.admits.fed hv isSource]
        cases inside : reached v <;> simp [distance, inside] <;> grind

theorem ProvesUnbounded.shortestPaths (h : ProvesUnbounded G (.shortestPaths source reached) x ray) :
    IsUnbounded G (.shortestPaths source reached) := fun distance shortest => by
  have wellPosed := h.admits.wellPosed
  -- With the distances as potentials, no arc of the ray has a negative reduced cost.
  have saves := h.saves (by simp)
  rw [cost_by_potentials wellPosed.closed ray fun v => (distance v).getD 0] at saves
  simp only [posed_net, posed_nodes, posed_arcs, posed_arc] at saves
  rw [sum_zero (n := G.nodes) fun v hv => by simp [show G.net ray v = 0 from h.nodes v hv]] at saves
  suffices 0 ≤ sum G.arcs fun a => ((Question.shortestPaths source reached).pose (G.arc a)).reducedCost
    (fun v => (distance v).getD 0) * ray a by grind
  refine sum_nonneg fun a ha => ?_
  rcases h.arcs a ha with unused | ⟨used, unlimited⟩
  · simp [unused]
  obtain ⟨tail, head, gain, _⟩ := wellPosed.arcs a ha
  obtain ⟨_, walk⟩ := h.admits.spreads (holds := fun v => ∃ d, G.Walk (fun _ => True) source v d)
    ⟨0, .stay⟩ (fun a ha _ ⟨_, walk⟩ => ⟨_, .step ha trivial walk⟩) tail
    (by simpa [Question.pose] using unlimited)
  obtain ⟨before, known, _⟩ := (shortest _ tail).2 _ walk
  obtain ⟨d, reaches, _⟩ := (shortest _ head).2 _ (.step ha trivial ((shortest _ tail).1 _ known))
  refine Rat.mul_nonneg ?_ (Rat.le_of_lt used)
  simp only [Arc.reducedCost, Question.pose, gain, known, reaches]
  grind

end Flow
