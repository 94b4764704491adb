import Paper.ClusterCount

/-! # The topology tree has O(log n) levels

Definition 2, as `invariants/src/audit/clustering/mod.rs` checks it, up to the first level with one
cluster.
-/

namespace Paper

/-- A restricted multi-level partition of order `z`, finest level first. Each further level is a
restricted partition of order 2 of the tree that contracting the level below leaves. -/
inductive MultiLevel : Graph → Nat → List Partition → Prop
  | top {G z P} : Restricted G z P → P.clusters = 1 → MultiLevel G z [P]
  | step {G z P above} : Restricted G z P → 1 < P.clusters →
      MultiLevel (G.contract P) 2 above → MultiLevel G z (P :: above)

variable {G : Graph} {z : Nat} {P : Partition} {levels : List Partition}

theorem MultiLevel.finest (multi : MultiLevel G z (P :: levels)) : Restricted G z P := by
  cases multi <;> assumption

private theorem order_two_shrinks (tree : G.IsBinaryTree) (restricted : Restricted G 2 P)
    (several : 1 < G.vertices) : 6 * P.clusters ≤ 5 * G.vertices := by
  have := several_clusters_le tree restricted
  omega

/-- **Each level has at most 5/6 as many clusters as the one below.** -/
theorem levels_shrink (tree : G.IsBinaryTree) (multi : MultiLevel G z levels) (i : Nat)
    (exists_above : i + 1 < levels.length) :
    6 * levels[i + 1].clusters ≤ 5 * levels[i].clusters := by
  induction multi generalizing i with
  | top => simp at exists_above
  | @step G z P above restricted several rest ih =>
    have contracted := contraction_is_binary_tree tree restricted
    match i, above with
    | 0, _ :: _ => exact order_two_shrinks contracted rest.finest several
    | i + 1, _ => exact ih contracted i (by simpa using exists_above)

/-- With h levels above the finest, the finest has at least (6/5)^h clusters. -/
theorem finest_level_ge (tree : G.IsBinaryTree) (multi : MultiLevel G z (P :: levels)) :
    6 ^ levels.length ≤ 5 ^ levels.length * P.clusters := by
  induction levels generalizing G z P with
  | nil =>
    cases multi <;> simp <;> omega
  | cons next above ih =>
    obtain _ | ⟨restricted, several, rest⟩ := multi
    have contracted := contraction_is_binary_tree tree restricted
    have shrinks : 6 * next.clusters ≤ 5 * P.clusters :=
      order_two_shrinks contracted rest.finest several
    calc 6 ^ above.length * 6
      _ ≤ 5 ^ above.length * next.clusters * 6 := Nat.mul_le_mul_right _ (ih contracted rest)
      _ = 5 ^ above.length * (6 * next.clusters) := by ac_rfl
      _ ≤ 5 ^ above.length * (5 * P.clusters) := Nat.mul_le_mul_left _ shrinks
      _ = 5 ^ above.length * 5 * P.clusters := by ac_rfl

/-- Four levels at least halve the count, since (6/5)^4 > 2. -/
private theorem halves : ∀ h, 5 ^ h * 2 ^ (h / 4) ≤ 6 ^ h
  | 0 | 1 | 2 | 3 => by decide
  | h + 4 => by
    have := halves h
    rw [Nat.add_div_right _ (by decide), Nat.pow_add, Nat.pow_add, Nat.pow_add,
      Nat.mul_mul_mul_comm]
    omega

theorem Restricted.clusters_le (restricted : Restricted G z P) : P.clusters ≤ G.vertices := by
  have bound := sum_le_sum (l := List.range P.clusters) (f := fun _ => 1)
    (g := fun c => G.size (P.cluster c)) fun c mem => by
      have := restricted.nonempty c (List.mem_range.1 mem)
      omega
  rw [sum_sizes restricted.covers, sum_const, List.length_range] at bound
  omega

/-- **The topology tree of a binary tree on n vertices has at most 4 ⌊log₂ n⌋ + 4 levels.** -/
theorem height_le (tree : G.IsBinaryTree) (multi : MultiLevel G z levels) :
    levels.length ≤ 4 * G.vertices.log2 + 4 := by
  match levels with
  | [] => simp
  | P :: above =>
    have power : 2 ^ (above.length / 4) ≤ P.clusters :=
      Nat.le_of_mul_le_mul_left (Nat.le_trans (halves _) (finest_level_ge tree multi))
        (Nat.pow_pos (by decide))
    have nonempty := tree.edge_count
    have logarithm : above.length / 4 ≤ G.vertices.log2 :=
      (Nat.le_log2 (by omega)).2 (Nat.le_trans power multi.finest.clusters_le)
    rw [List.length_cons]
    omega

/-- The hypotheses can be met: the centre of the spider takes in one leg on each level. -/
example : spider.IsBinaryTree ∧
    MultiLevel spider 2 [legs, ⟨3, (· - 1)⟩, ⟨2, (· - 1)⟩, ⟨1, (· - 1)⟩] := by
  refine ⟨spider_is_binary_tree, .step legs_restricted (by decide) ?_⟩
  refine .step (by constructor <;> decide) (by decide) ?_
  refine .step (by constructor <;> decide) (by decide) ?_
  exact .top (by constructor <;> decide) rfl

end Paper
