(** What each constraint of the language claims, in terms of membership alone. Nothing here uses the
    rule table or the kernel's set terms: a [define] row is proved equivalent to its entry. *)

From Coq Require Import Relations.
From Setcert Require Import Universe.
Open Scope Z_scope.

Local Notation "x 'to' y 'under' R" := (mem (vpair x y) R) (at level 70, y at next level).

Definition subset A B := forall x, mem x A -> mem x B.
Definition ssubset A B := subset A B /\ A <> B.
Definition disj A B := ~ exists x, mem x A /\ mem x B.
Definition un A B C := forall x, mem x C <-> mem x A \/ mem x B.
Definition inters A B C := forall x, mem x C <-> mem x A /\ mem x B.
Definition diff A B C := forall x, mem x C <-> mem x A /\ ~ mem x B.
Definition sdiff A B C := forall x, mem x C <-> ~ (mem x A <-> mem x B).

Definition enumerates (l : list value) A := NoDup l /\ forall x, In x l <-> mem x A.
Definition integers A := forall x, mem x A -> is_integer x.

Definition size A n := exists l, enumerates l A /\ n = vint (Z.of_nat (length l)).
Definition smin A n := integers A /\ mem n A /\ ~ exists x, mem x A /\ num x < num n.
Definition smax A n := integers A /\ mem n A /\ ~ exists x, mem x A /\ num n < num x.
Definition sum A n :=
  exists l, enumerates (map vint l) A /\ Forall (Z.le 0) l /\ n = vint (fold_right Z.add 0 l).

Definition rel R := forall p, mem p R -> exists x y, p = vpair x y.
Definition pfun F := rel F /\ forall x y z, x to y under F -> x to z under F -> y = z.
Definition dom R A := rel R /\ forall x, mem x A <-> exists y, x to y under R.
Definition ran R A := rel R /\ forall y, mem y A <-> exists x, x to y under R.
Definition inv R T := rel R /\ rel T /\ forall x y, x to y under T <-> y to x under R.
Definition id A R := rel R /\ forall x y, x to y under R <-> x = y /\ mem x A.
Definition comp Q R T :=
  rel Q /\ rel R /\ rel T /\ forall x z, x to z under T <-> exists y, x to y under Q /\ y to z under R.
Definition dres A R T := rel R /\ rel T /\ forall x y, x to y under T <-> x to y under R /\ mem x A.
Definition dares A R T := rel R /\ rel T /\ forall x y, x to y under T <-> x to y under R /\ ~ mem x A.
Definition rres R A T := rel R /\ rel T /\ forall x y, x to y under T <-> x to y under R /\ mem y A.
Definition rares R A T := rel R /\ rel T /\ forall x y, x to y under T <-> x to y under R /\ ~ mem y A.
Definition rimg R A B := rel R /\ forall y, mem y B <-> exists x, mem x A /\ x to y under R.
Definition oplus Q R T :=
  rel Q /\ rel R /\ rel T /\
  forall x y, x to y under T <-> x to y under R \/ x to y under Q /\ ~ exists z, x to z under R.
Definition apply F x y := pfun F /\ x to y under F.
Definition applyTo R x y := rel R /\ forall z, x to z under R <-> z = y.
Definition dompf F A := pfun F /\ dom F A.
Definition comppf F G H := pfun F /\ pfun G /\ pfun H /\ comp F G H.
Definition drespf A F G := pfun F /\ pfun G /\ dres A F G.
Definition arr F n :=
  num n > 0 /\ pfun F /\ forall x, (exists y, x to y under F) <-> exists i, x = vint i /\ 1 <= i <= num n.
Definition seq F :=
  pfun F /\ exists n, 0 <= n /\ forall x, (exists y, x to y under F) <-> exists i, x = vint i /\ 1 <= i <= n.
Definition tclosure R T :=
  rel R /\ rel T /\ forall x y, x to y under T <-> clos_trans value (fun a b => a to b under R) x y.
Definition total R n :=
  exists l : list (value * Z),
    enumerates (map (fun p => vpair (fst p) (vint (snd p))) l) R /\ n = vint (fold_right Z.add 0 (map snd l)).
