# The twin of sieve.lisp.
(de sift (L Test) (cond ((not L) NIL) ((Test (car L)) (cons (car L) (sift (cdr L) Test))) (T (sift (cdr L) Test))))
(de sieve (All) (cond ((not All) NIL) (T (cons (car All) (sieve (sift (cdr All) '((X) (not (=0 (% X (car All)))))))))))
(de upto (I J) (cond ((> I J) NIL) (T (cons I (upto (inc I) J)))))
(de turn (N) (length (sieve (upto 2 300))))
(de repeatN (N) (let Sum 0 (until (=0 N) (setq Sum (+ Sum (turn N))) (setq N (dec N))) Sum))
(println (repeatN 600))
(bye)
