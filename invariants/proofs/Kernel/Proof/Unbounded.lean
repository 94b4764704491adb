import Kernel.Proof.Feasible
/-! # `unbounded.rs` -/
namespace Kernel
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question N} {flow ray : List N}

theorem ray_keeps_iff (node : Nat) (net : N) :
    ray_keeps graph question node net = true ↔ Flow.RayKeeps graph.view question.view (val net) node := by
  cases question <;> simp only [ray_keeps, Question.view, Flow.RayKeeps] <;> grind

theorem unbounded_spec :
    let Proves := Flow.ProvesUnbounded graph.view question.view flow.view ray.view
    let G := Flow.posed graph.view question.view
    Ensures
      (Proves ∧ Ready graph question ∧ (flow.count = graph.arc_count ∧ FlowFits N G flow.view) ∧
        ray.count = graph.arc_count ∧ FlowFits N G ray.view)
      (unbounded graph question flow ray) fun _ => Proves := by
  refine .bind (.call feasible_spec (fun ⟨h, ready, fits, _⟩ => ⟨h.admits, ready, fits⟩)
    fun _ ⟨admits, _⟩ => ?_)
  refine .bind (.call has_length_spec (·.2.2.2.1) fun _ _ => ?_)
  refine .bind (.call totals_spec (fun ⟨h, ready, _, _, fits⟩ =>
    ⟨ready, fits, fun a ha => ⟨⟨admits.wellPosed.arcs a ha, h.arcs a ha⟩, trivial⟩⟩)
    fun found ⟨arcs, length, summed, paid⟩ => ?_)
  refine .bind (.each (fun v => Flow.RayKeeps graph.view question.view (graph.view.net ray.view v) v)
    (fun node inside => ?_) fun nodes => ?_)
  · refine .bind (.entry (fun _ => length ▸ inside) fun net same => ?_)
    have keeps := ray_keeps_iff (graph := graph) (question := question) node net
    rw [same, summed] at keeps
    exact .bind (.ite (fun fails => .refuse fun h => by simp [keeps.2 (h.1.nodes node inside)] at fails)
      fun holds => .ok (.ok (keeps.1 (by simpa using holds))))
  refine .call (good' := (∀ source sink, question.view ≠ .maxFlow source sink) → val found.cost < 0)
    (post' := fun _ => (∀ source sink, question.view ≠ .maxFlow source sink) → val found.cost < 0) ?_
    (paid ▸ ·.1.saves) fun _ saves => ⟨admits, fun a ha => (arcs a ha).2, nodes, paid ▸ saves⟩
  clear arcs nodes summed paid admits
  cases question <;> simp only [Question.view] <;> steps <;> grind

end Kernel
