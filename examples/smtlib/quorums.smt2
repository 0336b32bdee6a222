; Any two majorities of a committee share a member, whatever its size.
(set-logic ALL)
(declare-sort Person 0)
(declare-const committee (Set Person))
(declare-const ayes (Set Person))
(declare-const present (Set Person))

(define-fun majority ((group (Set Person))) Bool
  (and (set.subset group committee) (> (* 2 (set.card group)) (set.card committee))))

(assert (majority ayes))
(push 1)
(assert (majority present))
(assert (set.is_empty (set.inter ayes present)))
(check-sat)
(pop 1)

; A committee of five can have an aye who is absent.
(assert (majority present))
(assert (= (set.card committee) 5))
(assert (not (set.subset ayes present)))
(check-sat)
(get-value ((set.card ayes) (set.minus ayes present)))
