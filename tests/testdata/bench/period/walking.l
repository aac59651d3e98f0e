# The twin of walking.lisp.
(de myAll L (loop (NIL L T) (NIL (eval (car L))) (setq L (cdr L))))
(de myWhile W (while (eval (car W)) (let Body (cdr W) (while Body (eval (car Body)) (setq Body (cdr Body))))))
(de turn (N) (let (I 0 S 0) (myWhile (myAll (< I 10) (< I N)) (setq S (+ S I)) (setq I (inc I))) S))
(de repeatN (N) (let Sum 0 (until (=0 N) (setq Sum (+ Sum (turn N))) (setq N (dec N))) Sum))
(println (repeatN 60000))
(bye)
