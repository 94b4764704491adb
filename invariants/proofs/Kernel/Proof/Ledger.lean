import Kernel.Proof.Feasible
/-! # `ledger.rs`. Only soundness is proved, since a refusal just leads to a whole solve. -/
namespace Kernel
open Flow (sum sum_succ)
variable {T E N : Type} [Number N] [Lawful N] {ledger : Ledger N} {index node : Nat}

theorem Ensures.put {list : Array T} {i : Nat} {value : T} {post : Array T → Prop}
    (gives : ∀ changed : Array T, changed.size = list.size →
      (∀ j, changed[j]? = if j = i then some value else list[j]?) → post changed) :
    Ensures False (Rust.set list i value : Rust.Result _ E) post := by
  unfold Rust.set
  split
  · exact gives _ (by simp) (by grind)
  · exact id

macro_rules | `(tactic| known) => `(tactic| apply Ensures.put)

/-- What an arc with the flow `x` adds to a node's net. -/
def sends (arc : Flow.Arc) (x : Rat) (v : Nat) : Rat :=
  (if arc.tail = v then x else 0) - if arc.head = v then arc.gain * x else 0

theorem view_net (x : Nat → Rat) (v : Nat) :
    ledger.view.net x v = sum ledger.arcs.size fun a => sends (arcAt ledger.arcs a) (x a) v := rfl

def AtRest (free : Bool) (net supply y : Rat) : Prop := if free then y = 0 else net = supply

/-- What holds between any two changes. -/
structure Ledger.Right (ledger : Ledger N) : Prop where
  sized : ledger.flow.size = ledger.arcs.size ∧ ledger.arcs_at.size = ledger.free.size
  plain : ∀ a < ledger.arcs.size, (arcAt ledger.arcs a).tail < ledger.free.size ∧
    (arcAt ledger.arcs a).head < ledger.free.size ∧ (arcAt ledger.arcs a).gain = 1
  near : ∀ a < ledger.arcs.size, ∀ v list, ledger.arcs_at[v]? = some list →
    (arcAt ledger.arcs a).tail = v ∨ (arcAt ledger.arcs a).head = v → a ∈ list
  nets : ∀ v, entries ledger.nets v = ledger.view.net (entries ledger.flow) v
  cost : val ledger.cost = ledger.view.cost (entries ledger.flow)
  arcs : ∀ a < ledger.arcs.size, a ∉ ledger.touched_arcs →
    (arcAt ledger.arcs a).Has (entries ledger.flow a) ∧
    (arcAt ledger.arcs a).Slack (entries ledger.potentials) (entries ledger.flow a)
  nodes : ∀ v < ledger.free.size, v ∉ ledger.touched_nodes →
    AtRest (flags ledger.free v) (entries ledger.nets v) (entries ledger.supplies v)
      (entries ledger.potentials v)

theorem Ledger.Right.optimal (right : ledger.Right) (noArc : ledger.touched_arcs = #[])
    (noNode : ledger.touched_nodes = #[]) : ledger.view.Optimal (entries ledger.flow) := by
  have arcs := fun a ha => right.arcs a ha (by simp [noArc])
  have nodes := fun v hv => right.nodes v hv (by simp [noNode])
  simp only [right.nets, AtRest] at nodes
  refine ⟨⟨fun a ha => (arcs a ha).1, fun v hv (bound : flags _ v = false) => ?_⟩, fun x' other => ?_⟩
  · exact (by simpa [bound] using nodes v hv : _ = entries ledger.supplies v)
  have closed : ledger.view.Closed := fun a ha => ⟨(right.plain a ha).1, (right.plain a ha).2.1⟩
  have onArcs := Flow.sum_le (n := ledger.view.arcs) fun a ha =>
    Flow.Arc.Slack.least (arc := ledger.view.arc a) (arcs a ha).2 (other.1 a ha)
  have onNodes := Flow.sum_congr (n := ledger.view.nodes)
    (f := fun v => entries ledger.potentials v * ledger.view.net (entries ledger.flow) v)
    (g := fun v => entries ledger.potentials v * ledger.view.net x' v) fun v hv => by
      have := nodes v hv
      have : flags ledger.free v = false → _ = entries ledger.supplies v := other.2 v hv
      grind
  rw [Flow.cost_by_potentials closed _ (entries ledger.potentials),
    Flow.cost_by_potentials closed x' (entries ledger.potentials)]
  grind

theorem blank_right {free : Array Bool} : (blank (N := N) free).Right := by
  have zeros : ∀ v, entries (Array.replicate free.size (Number.zero (Self := N))) v = 0 := by
    grind [entries]
  constructor <;>
    simp [blank, Ledger.view, Flow.Network.net, Flow.Network.cost, zeros, AtRest, Lawful.zero]

theorem with_supply_spec {supply : N} (right : ledger.Right) :
    Ensures False (with_supply ledger node supply) Ledger.Right := by
  unfold with_supply
  steps
  · contradiction
  have := right.nodes
  exact { right with nodes := by grind }

theorem with_potential_spec {y : N} (right : ledger.Right) :
    Ensures False (with_potential ledger node y) fun new => new.Right ∧ new.view = ledger.view := by
  unfold with_potential
  refine .bind (.index nofun fun list listed => .bind ?_)
  refine .loop (fun done touched => (∀ a ∈ ledger.touched_arcs, a ∈ touched) ∧
    ∀ i < done, ∀ a, list[i]? = some a → a ∈ touched) (by grind) ?_ ?_
  · steps <;> grind
  intro touched ⟨kept, added⟩
  refine .bind (.set nofun fun changed _ same => .ok ⟨{ right with arcs := ?_, nodes := ?_ }, rfl⟩)
  · intro a ha untouched
    have old := right.arcs a ha (by grind)
    have near := right.near a ha node list listed
    have : a ∉ list := by grind [Array.mem_iff_getElem?]
    simp only [Flow.Arc.Slack, Flow.Arc.reducedCost] at old ⊢
    rwa [same, same, if_neg (by grind), if_neg (by grind)]
  · have := right.nodes
    grind

theorem with_flow_spec {x : N} (right : ledger.Right) :
    Ensures False (with_flow ledger index x) fun new => new.Right ∧ new.view = ledger.view := by
  unfold with_flow
  refine .bind (.index nofun fun arc found => ?_)
  have inside : index < ledger.arcs.size := by grind
  have view : arcAt ledger.arcs index = arc.view := by simp [arcAt, found]
  have gain := (right.plain index inside).2.2
  steps <;> try contradiction
  refine ⟨{ right with sized := ?_, nets := fun v => ?_, cost := ?_, arcs := ?_, nodes := ?_ }, rfl⟩
  · have := right.sized
    grind
  · have old := right.nets v
    simp only [view_net] at old ⊢
    rw [Flow.sum_changed (g := fun a => sends (arcAt ledger.arcs a) (entries ledger.flow a) v) inside
      (by grind), ← old]
    simp only [sends, gain]
    grind
  · have old := right.cost
    simp only [Ledger.view, Flow.Network.cost] at old ⊢
    rw [Flow.sum_changed (g := fun a => (arcAt ledger.arcs a).cost * entries ledger.flow a) inside
      (by grind)]
    grind
  · have := right.arcs
    grind
  · have := right.nodes
    grind

theorem with_terms_spec {terms : Arc N} (right : ledger.Right) :
    Ensures False (with_terms ledger index terms) Ledger.Right := by
  unfold with_terms
  refine .bind (.index nofun fun arc found => ?_)
  have inside : index < ledger.arcs.size := by grind
  have view : arcAt ledger.arcs index = arc.view := by simp [arcAt, found]
  steps <;> try contradiction
  rename_i arcs size entry
  have others : ∀ a, a ≠ index → arcAt arcs a = arcAt ledger.arcs a := by grind [arcAt]
  have own : (arcAt arcs index).cost = val terms.cost := by simp [arcAt, entry, Arc.view]
  have ends : ∀ a, (arcAt arcs a).tail = (arcAt ledger.arcs a).tail ∧
      (arcAt arcs a).head = (arcAt ledger.arcs a).head ∧
      (arcAt arcs a).gain = (arcAt ledger.arcs a).gain := fun a => by
    by_cases same : a = index <;> simp [arcAt, entry, same, found, Arc.view]
  refine ⟨by simpa [size] using right.sized, by simpa [size, ends] using right.plain,
    by simpa only [size, ends] using right.near,
    fun v => ?_, ?_, ?_, right.nodes⟩
  · simp only [right.nets v, view_net, size]
    exact Flow.sum_congr fun a _ => by grind [sends]
  · have old := right.cost
    simp only [Ledger.view, Flow.Network.cost, size] at old ⊢
    rw [Flow.sum_changed (g := fun a => (arcAt ledger.arcs a).cost * entries ledger.flow a) inside
      (by grind)]
    grind
  · have := right.arcs
    clear entry ends
    grind

theorem with_new_arc_spec {tail head : Nat} (right : ledger.Right) :
    Ensures False (with_new_arc ledger tail head) Ledger.Right := by
  unfold with_new_arc
  steps <;> try contradiction
  generalize closed : Arc.mk (N := N) _ _ _ _ _ _ _ = arc
  have sized := right.sized
  have arcs : ∀ a, arcAt (ledger.arcs.push arc) a =
      if a = ledger.arcs.size then ⟨tail, head, 0, some 0, 0, 1⟩ else arcAt ledger.arcs a := by
    intro a
    by_cases last : a = ledger.arcs.size <;>
      simp [arcAt, Array.getElem?_push, last, ← closed, Arc.view, Lawful.zero, Lawful.one]
  have flow : entries (ledger.flow.push Number.zero) = entries ledger.flow := by
    funext a
    grind [entries]
  have empty : entries ledger.flow ledger.arcs.size = 0 := by grind [entries]
  clear closed
  refine ⟨by grind, ?_, ?_, fun v => ?_, ?_, ?_, right.nodes⟩
  · have := right.plain
    grind
  · intro a ha v list listed ends
    have := right.near a
    grind
  · simp only [right.nets v, view_net, flow, Array.size_push, sum_succ, empty]
    rw [Flow.sum_congr (g := fun a => sends (arcAt (ledger.arcs.push arc) a) (entries ledger.flow a) v)
      fun a ha => by simp only [arcs, Nat.ne_of_lt ha, if_false]]
    grind [sends]
  · simp only [right.cost, Ledger.view, Flow.Network.cost, flow, Array.size_push, sum_succ, empty]
    rw [Flow.sum_congr (g := fun a => (arcAt (ledger.arcs.push arc) a).cost * entries ledger.flow a)
      fun a ha => by simp only [arcs, Nat.ne_of_lt ha, if_false]]
    grind
  · intro a ha untouched
    simp only [flow, arcs]
    split
    next last => simp [last, empty, Flow.Arc.Has, Flow.Arc.Slack]
    next => exact right.arcs a (by grind) untouched

theorem is_at_rest_spec {free : Bool} {net supply y : N} :
    Ensures False (is_at_rest node free net supply y) fun _ => AtRest free (val net) (val supply) (val y) := by
  unfold is_at_rest AtRest
  steps <;> grind

known_as is_at_rest_spec

theorem settled_spec (right : ledger.Right) :
    Ensures False (settled ledger) fun new =>
      new.Right ∧ new.touched_arcs = #[] ∧ new.touched_nodes = #[] ∧ new.view = ledger.view := by
  unfold settled
  refine .bind (.each (fun i => ∀ a, ledger.touched_arcs[i]? = some a →
    (arcAt ledger.arcs a).Has (entries ledger.flow a) ∧
    (arcAt ledger.arcs a).Slack (entries ledger.potentials) (entries ledger.flow a)) ?_ fun arcs => ?_)
  · steps <;> grind [arcAt, Admitted]
  refine .bind (.each (fun i => ∀ v, ledger.touched_nodes[i]? = some v →
    AtRest (flags ledger.free v) (entries ledger.nets v) (entries ledger.supplies v)
      (entries ledger.potentials v)) ?_ fun nodes => ?_)
  · steps <;> grind
  refine .ok ⟨{ right with arcs := fun a ha _ => ?_, nodes := fun v hv _ => ?_ }, rfl, rfl, rfl⟩
  · by_cases touched : a ∈ ledger.touched_arcs
    · obtain ⟨i, hi, listed⟩ := Array.mem_iff_getElem.1 touched
      exact arcs i hi a (by simp [hi, listed])
    · exact right.arcs a ha touched
  · by_cases touched : v ∈ ledger.touched_nodes
    · obtain ⟨i, hi, listed⟩ := Array.mem_iff_getElem.1 touched
      exact nodes i hi v (by simp [hi, listed])
    · exact right.nodes v hv touched

theorem Ledger.Kept.right (kept : ledger.Kept) : ledger.Right := by
  induction kept with
  | blank => exact blank_right
  | newArc _ step right => exact (with_new_arc_spec right).sound step
  | terms _ step right => exact (with_terms_spec right).sound step
  | supply _ step right => exact (with_supply_spec right).sound step
  | flow _ step right => exact ((with_flow_spec right).sound step).1
  | potential _ step right => exact ((with_potential_spec right).sound step).1
  | settled _ step right => exact ((settled_spec right).sound step).1

end Kernel
