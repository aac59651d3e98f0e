# The twin of sigma.lisp.
(de sigma (From To Term) (cond ((> From To) 0) (T (+ (Term From) (sigma (inc From) To Term)))))
(de turn (N) (sigma 1 30 '((I) (sigma 1 I '((J) (% (* I J) N))))))
(de repeatN (N) (let Sum 0 (until (=0 N) (setq Sum (+ Sum (turn N))) (setq N (dec N))) Sum))
(println (repeatN 3000))
(bye)
