import Kernel.Proof.Feasible
/-! # `paths.rs` -/
namespace Kernel
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {source index node : Nat}
  {distances : Array (Option N)} {parents : Array (Option Nat)} {ranks : Array Nat}

def parentOf (parents : Array (Option Nat)) (v : Nat) : Option Nat := parents[v]?.getD none

def rankOf (ranks : Array Nat) (v : Nat) : Nat := ranks[v]?.getD 0

/-- The lists have their lengths, and each distance fits, also with an arc's length added. -/
structure PathsFit (graph : Graph N) (distances : Array (Option N)) (parents : Array (Option Nat))
    (ranks : Array Nat) : Prop where
  ready : Ready graph .Balanced
  sizes : distances.size = graph.node_count ∧ parents.size = graph.node_count ∧
    ranks.size = graph.node_count
  known : ∀ v d, options distances v = some d → Fits N d
  offers : ∀ a < graph.arc_count, ∀ d, options distances (graph.arc a).from = some d →
    Fits N (val (graph.arc a).cost + d)

theorem no_shortcut_spec (inside : index < graph.arc_count) :
    let Holds := Flow.ArcSuits graph.view .balanced index ∧
      Flow.NoShortcut (options distances) (graph.view.arc index)
    Ensures (Holds ∧ PathsFit graph distances parents ranks) (no_shortcut graph index distances)
      fun _ => Holds := by
  refine .bind (.call posed_arc_spec (fun h => ⟨h.2.ready, inside, h.1.1⟩)
    fun arc ⟨suits, (view : arc.view = (graph.arc index).view), _⟩ => ?_)
  have : Flow.ArcSuits graph.view .balanced index := suits
  have offers := fun h : PathsFit graph distances parents ranks => h.offers index inside
  have known := fun h : PathsFit graph distances parents ranks => h.known arc.to
  have sizes := fun h : PathsFit graph distances parents ranks => h.sizes
  rw [← view_tail, ← view_cost, ← view] at offers
  simp only [view_arc, ← view, Flow.NoShortcut, view_tail, view_head, view_cost] at offers ⊢
  clear view suits
  refine .bind (.bind (.index (by grind) fun before found => ?_))
  have : options distances arc.from = before.map val := by simp [options, found]
  cases before
  · steps
    grind
  refine .bind (.index (by grind) fun after found => ?_)
  have : options distances arc.to = after.map val := by simp [options, found]
  have one : ∀ x : N, val (Number.one : N) * val x = val x := by simp [Lawful.one]
  cases after <;> steps <;> (try simp only [one] at *) <;> grind

theorem has_path_spec (inside : node < graph.node_count)
    (arcs : ∀ a < graph.arc_count, (graph.arc a).from < graph.node_count) :
    let Holds := Flow.HasParent graph.view (options distances) (parentOf parents) (rankOf ranks) node
    Ensures (Holds ∧ PathsFit graph distances parents ranks)
      (has_path graph node distances parents ranks) fun _ => Holds := by
  have offers := fun h : PathsFit graph distances parents ranks => h.offers
  have sizes := fun h : PathsFit graph distances parents ranks => h.sizes
  have entry : ∀ v known, distances[v]? = some known → options distances v = known.map val := by
    grind [options]
  refine .bind (.bind (.index (by grind) fun parent found => ?_))
  have : parentOf parents node = parent := by simp [parentOf, found]
  cases parent <;> simp only [Flow.HasParent, this, view_arc, view_tail, view_head, view_cost] <;>
    steps <;> grind [rankOf, Option.isNone_iff_eq_none, Option.map_eq_none_iff]

theorem shortest_paths_spec :
    let Proves := Flow.ProvesPaths graph.view source (options distances) (parentOf parents) (rankOf ranks)
    Ensures (Proves ∧ PathsFit graph distances parents ranks)
      (shortest_paths graph source distances parents ranks) fun _ => Proves := by
  intro Proves
  have given : Proves ∧ PathsFit graph distances parents ranks → _ ∧ _ :=
    fun h => ⟨h.1.start, h.2.sizes⟩
  unfold shortest_paths
  steps
  rotate_right
  · have start : source < graph.view.nodes ∧ options distances source = some 0 ∧
        parentOf parents source = none := by
      simp only [options, parentOf, *, Option.getD_some]
      grind [Option.isSome_iff_ne_none]
    refine .each _ (fun a ha => .bind (.call (no_shortcut_spec ha) (fun h => ⟨h.1.arcs a ha, h.2⟩)
      fun _ h => .ok h)) fun arcs => .bind ?_
    refine .each _ (fun v hv => .bind (.ite (fun other => .bind ?_) fun same => .ok (.ok ?_)))
      fun nodes => .ok ⟨start, arcs, nodes⟩
    · exact .call (has_path_spec hv fun a ha => (arcs a ha).1.1)
        (fun h => ⟨h.1.nodes v hv (by grind), h.2⟩) fun _ has => .ok (.ok fun _ => has)
    · grind
  all_goals grind [options, parentOf]

end Kernel
