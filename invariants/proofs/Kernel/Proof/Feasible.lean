import Kernel.Proof.Question
/-! # `feasible.rs` -/
namespace Kernel
open Flow (sum sum_succ)
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question N} {index : Nat}
  {arc : Arc N} {x surplus : N} {y nets : Array N} {flow : List N} {duty : Duty N}

@[grind =] theorem view_tail : arc.view.tail = arc.from := rfl

@[grind =] theorem view_head : arc.view.head = arc.to := rfl

@[grind =] theorem view_lower : arc.view.lower = val arc.lower := rfl

@[grind =] theorem view_capacity :
    arc.view.capacity = if arc.is_limited then some (val arc.capacity) else none := rfl

@[grind =] theorem view_cost : arc.view.cost = val arc.cost := rfl

@[grind =] theorem view_gain : arc.view.gain = val arc.gain := rfl

def Admitted (q : Flow.Question) (arc : Flow.Arc) (x : Rat) : Prop :=
  arc.Has x ∧ (q.isMatching = true → x = 0 ∨ x = 1)

theorem admits_spec :
    Ensures (Admitted question.view arc.view (val x)) (admits question index arc x)
      fun _ => Admitted question.view arc.view (val x) := by
  have : arc.view.Has (val x) ↔
      val arc.lower ≤ val x ∧ (arc.is_limited = true → val x ≤ val arc.capacity) := by
    simp [Flow.Arc.Has, Arc.view]
  cases question <;> simp only [admits, Admitted, Question.view, Flow.Question.isMatching] <;>
    steps <;> grind

theorem slack_spec :
    Ensures
      (arc.view.Slack (entries y) (val x) ∧ PricesFit N arc.view (entries y) ∧
        arc.from < y.size ∧ arc.to < y.size)
      (slack index arc x y) fun _ => arc.view.Slack (entries y) (val x) := by
  simp only [slack, Flow.Arc.Slack, Flow.Arc.reducedCost, PricesFit, view_tail, view_head,
    view_cost, view_gain]
  steps <;> simp_all only <;> grind

known_as admits_spec
known_as slack_spec

def Duty.Done (q : Flow.Question) (arc : Flow.Arc) (x : Rat) : Duty N → Prop
  | .Any => True
  | .Bounded => Admitted q arc x
  | .Slack y => Admitted q arc x ∧ arc.Slack (entries y) x
  | .Endless => arc.Endless x

def Duty.HasRoom (nodes : Nat) (arc : Flow.Arc) : Duty N → Prop
  | .Slack y => y.size = nodes ∧ PricesFit N arc (entries y)
  | _ => True

theorem does_duty_spec (nodes : Nat) :
    Ensures
      (duty.Done question.view arc.view (val x) ∧ duty.HasRoom nodes arc.view ∧
        arc.from < nodes ∧ arc.to < nodes)
      (does_duty question duty index arc x) fun _ => duty.Done question.view arc.view (val x) := by
  cases duty <;> simp only [does_duty, Duty.Done, Duty.HasRoom, Flow.Arc.Endless] <;>
    steps <;> grind

/-- What an arc adds to a node's net. -/
def share (G : Flow.Network) (x : Nat → Rat) (v a : Nat) : Rat :=
  (if (G.arc a).tail = v then x a else 0) - if (G.arc a).head = v then (G.arc a).gain * x a else 0

/-- The nets and the costs after some arcs. -/
structure Summed (G : Flow.Network) (x : Nat → Rat) (done : Nat) (nets costs : Array N) (short : N) :
    Prop where
  length : nets.size = G.nodes
  net (v : Nat) : entries nets v = sum done (share G x v)
  cost : worth costs + val short = sum done fun a => (G.arc a).cost * x a
  bulk : bulk costs + size (val short) ≤ sum done (paid G x)

theorem share_small (G : Flow.Network) (x : Nat → Rat) (v done : Nat) :
    size (sum done (share G x v)) ≤ sum done (moved G x) :=
  Rat.le_trans (size_sum ..) (Flow.sum_le fun a _ => by grind [share, moved])

/-- Each number that an arc gives rise to fits. -/
theorem FlowFits.at {G : Flow.Network} {x : Nat → Rat} (h : FlowFits N G x) {a : Nat}
    (inside : a < G.arcs) :
    Fits N (sum a (share G x (G.arc a).tail) + x a) ∧ Fits N ((G.arc a).gain * x a) ∧
      Fits N (sum (a + 1) (share G x (G.arc a).head)) ∧ Fits N ((G.arc a).cost * x a) := by
  have nonneg : ∀ a < G.arcs, 0 ≤ moved G x a := by grind [moved]
  have below := Flow.sum_prefix nonneg inside
  have := share_small G x (G.arc a).tail a
  have := share_small G x (G.arc a).head (a + 1)
  have : sum (a + 1) (moved G x) = sum a (moved G x) + (size (x a) + size ((G.arc a).gain * x a)) := rfl
  exact ⟨h.1.mono (by grind), h.1.mono (by grind), h.1.mono (by grind),
    (Fits.partial_sum (f := fun a => (G.arc a).cost * x a) h.2 inside).1⟩

theorem Summed.next {G : Flow.Network} {x : Nat → Rat} {a : Nat} {nets costs nets' costs' : Array N}
    {short short' : N} (h : Summed G x a nets costs short) (length : nets'.size = nets.size)
    (net : ∀ v, entries nets' v = entries nets v + share G x v a)
    (cost : worth costs' + val short' = worth costs + val short + (G.arc a).cost * x a)
    (bulk : Kernel.bulk costs' + size (val short') ≤
      Kernel.bulk costs + size (val short) + size ((G.arc a).cost * x a)) :
    Summed G x (a + 1) nets' costs' short' :=
  ⟨length.trans h.length, fun v => by rw [net, h.net, sum_succ], by rw [cost, h.cost, sum_succ],
    Rat.le_trans bulk (Rat.add_le_add_right.2 h.bulk)⟩

theorem Summed.short_fits {G : Flow.Network} {x : Nat → Rat} {a : Nat} {nets costs : Array N}
    {short : N} (h : Summed G x a nets costs short) (fits : FlowFits N G x) (inside : a < G.arcs) :
    Fits N (val short + (G.arc a).cost * x a) := by
  have := Flow.sum_prefix (f := paid G x) (by grind [paid]) inside
  rw [sum_succ, paid] at this
  have := h.bulk
  exact fits.2.mono (by grind)

def DoneBy (graph : Graph N) (question : Question N) (flow : List N) (duty : Duty N) (a : Nat) : Prop :=
  Flow.ArcSuits graph.view question.view a ∧
    duty.Done question.view (question.view.pose (graph.view.arc a)) (flow.view a)

theorem totals_spec :
    Ensures
      (Ready graph question ∧ FlowFits N (Flow.posed graph.view question.view) flow.view ∧
        ∀ a < graph.arc_count, DoneBy graph question flow duty a ∧
          duty.HasRoom graph.node_count (question.view.pose (graph.view.arc a)))
      (totals graph question flow duty)
      fun found => (∀ a < graph.arc_count, DoneBy graph question flow duty a) ∧
        found.nets.size = graph.node_count ∧ entries found.nets = graph.view.net flow.view ∧
        val found.cost = (Flow.posed graph.view question.view).cost flow.view := by
  generalize posed : Flow.posed graph.view question.view = G
  obtain ⟨nodes, arcs⟩ : G.nodes = graph.node_count ∧ G.arcs = graph.arc_count := by simp [← posed]
  unfold totals
  steps
  refine .loop (fun done state => (∀ a < done, DoneBy graph question flow duty a) ∧
    Summed G flow.view done state.1 state.2.1 state.2.2)
    ⟨nofun, by simp [nodes], by grind [entries], by grind, by grind⟩ ?_ ?_
  · intro a inside ⟨nets, costs, short⟩ ⟨before, summed⟩
    refine .bind (.call posed_arc_spec (by grind [DoneBy]) fun arc ⟨suits, view, ends⟩ => ?_)
    refine .bind (.call (does_duty_spec graph.node_count) (by grind [DoneBy, List.view]) fun _ done => ?_)
    have checked : ∀ b < a + 1, DoneBy graph question flow duty b := by grind [DoneBy, List.view]
    have same : G.arc a = arc.view := by rw [view, ← posed]; rfl
    have fits := fun h : FlowFits N G flow.view => h.at (arcs ▸ inside)
    have next := fun nets' costs' short' => summed.next (nets' := nets') (costs' := costs') (short' := short')
    have length := summed.length
    have sums : FlowFits N G flow.view → Fits N (val short + (G.arc a).cost * flow.view a) := fun h =>
      summed.short_fits h (arcs ▸ inside)
    simp only [sum_succ, ← summed.net] at fits
    simp only [share, same, view_tail, view_head, view_gain, view_cost, List.view] at fits next sums
    have zero : ∀ p q : N, val p = 0 ∨ val q = 0 → val p * val q = 0 := by simp [Rat.mul_eq_zero]
    have := zero arc.gain (flow.at a)
    have := zero arc.cost (flow.at a)
    clear before done view suits same summed posed zero
    steps
    all_goals try refine ⟨checked, next _ _ _ ?_ ?_ ?_ ?_⟩
    all_goals clear next checked; grind
  · intro ⟨nets, costs, short⟩ ⟨checked, summed⟩
    steps
    next good =>
      have := summed.bulk
      exact ⟨good.1.wanted, (arcs ▸ good.2.1.2).mono (by grind)⟩
    next found =>
      refine ⟨checked, summed.length.trans nodes, funext fun v => ?_,
        by rw [found, worth_push, summed.cost, ← arcs]; rfl⟩
      rw [summed.net, ← Flow.posed_net (q := question.view), posed, ← arcs]
      rfl

theorem in_ranges_spec (right : val surplus = Flow.surplus graph.view question.view) :
    Ensures
      (Ready graph question ∧ nets.size = graph.node_count ∧
        ∀ v < graph.node_count, (Flow.range graph.view question.view v).Has (entries nets v))
      (in_ranges graph question surplus nets)
      fun _ => ∀ v < graph.node_count, (Flow.range graph.view question.view v).Has (entries nets v) := by
  refine .bind (.each (fun v => (Flow.range graph.view question.view v).Has (entries nets v))
    (fun node inside => ?_) (.ok ·))
  refine .bind (.call (range_spec right) (by grind) fun ⟨least, most⟩ view => ?_)
  refine .call (good' := node < nets.size ∧ (Range.mk least most).view.Has (entries nets node))
    ?_ (fun h => ⟨h.2.1 ▸ inside, view ▸ h.2.2 node inside⟩) fun _ => id
  rw [← view]
  clear view
  cases least <;> cases most <;> simp only [Flow.Range.Has, Range.view] <;> steps <;> grind

theorem admits_iff {G : Flow.Network} {q : Flow.Question} {x : Nat → Rat} :
    Flow.Admits G q x ↔ q.Suits G.nodes ∧
      (∀ a < G.arcs, Flow.ArcSuits G q a ∧ Admitted q (q.pose (G.arc a)) (x a)) ∧
      ∀ v < G.nodes, (Flow.range G q v).Has (G.net x v) :=
  ⟨fun h => ⟨h.wellPosed.nodes, fun a ha => ⟨h.wellPosed.arcs a ha, h.arcs a ha⟩, h.nodes⟩,
   fun ⟨suits, arcs, nodes⟩ => ⟨⟨suits, fun a ha => (arcs a ha).1⟩, fun a ha => (arcs a ha).2, nodes⟩⟩

theorem feasible_spec :
    Ensures
      (Flow.Admits graph.view question.view flow.view ∧ Ready graph question ∧
        flow.count = graph.arc_count ∧ FlowFits N (Flow.posed graph.view question.view) flow.view)
      (feasible graph question flow)
      fun found => Flow.Admits graph.view question.view flow.view ∧
        entries found.nets = graph.view.net flow.view ∧
        val found.cost = (Flow.posed graph.view question.view).cost flow.view := by
  refine .bind (.call pose_spec (fun ⟨h, ready, _⟩ => ⟨ready, h.wellPosed.nodes⟩)
    fun surplus ⟨suits, right⟩ => ?_)
  refine .bind (.call has_length_spec (·.2.2.1) fun _ _ => ?_)
  refine .bind (.call totals_spec (fun ⟨h, ready, _, fits⟩ =>
    ⟨ready, fits, fun a ha => ⟨⟨h.wellPosed.arcs a ha, h.arcs a ha⟩, trivial⟩⟩)
    fun found ⟨arcs, length, summed, paid⟩ => ?_)
  exact .bind (.call (in_ranges_spec right) (fun ⟨h, ready, _⟩ => ⟨ready, length, summed ▸ h.nodes⟩)
    fun _ ranges => .ok ⟨admits_iff.2 ⟨suits, arcs, summed ▸ ranges⟩, summed, paid⟩)

end Kernel
