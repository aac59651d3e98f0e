# The twin of tally.lisp.
(de walk (Tree Fn) (cond ((not Tree) NIL) ((atom Tree) (Fn Tree)) (T (walk (car Tree) Fn) (walk (cdr Tree) Fn))))
(de weight (X K) (% (* X K) 7))
(de grow (D) (cond ((=0 D) (1 2 3 4 5 6)) (T (list D (grow (dec D)) (grow (dec D))))))
(setq Wood (grow 3))
(de turn (N) (let Total 0 (walk Wood '((Leaf) (setq Total (+ Total (weight Leaf N))))) Total))
(de repeatN (N) (let Sum 0 (until (=0 N) (setq Sum (+ Sum (turn N))) (setq N (dec N))) Sum))
(println (repeatN 30000))
(bye)
