; MAPLIST with a closure, over five million elements in all.
(DE IOTA (N) (COND ((ZEROP N) NIL) (T (CONS N (IOTA (SUB1 N))))))
(DE SCALE (X N) (MAPLIST X (FUNCTION (LAMBDA (J) (TIMES (CAR J) N)))))
(DE RUN (K X) (PROG (R) L (COND ((ZEROP K) (RETURN (CAR R)))) (SETQ R (SCALE X K)) (SETQ K (SUB1 K)) (GO L)))
(RUN 250000 (IOTA 20))
