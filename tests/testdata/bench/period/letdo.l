# The twin of letdo.lisp.
(de turn (N) (let Out NIL (let (X NIL Rest (1 2 3 4 5 6 7 8 9 10))
  (while Rest (setq X (car Rest)) (let Y (* X N) (setq Out (cons (% Y 7) Out))) (setq Rest (cdr Rest)))) (car Out)))
(de repeatN (N) (let Sum 0 (until (=0 N) (setq Sum (+ Sum (turn N))) (setq N (dec N))) Sum))
(println (repeatN 200000))
(bye)
