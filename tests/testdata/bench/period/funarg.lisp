; Five million calls of a closure that reads a captured variable.
(DE ADDER (N) (FUNCTION (LAMBDA (X) (PLUS X N))))
(DE RUN (K G) (PROG (S) (SETQ S 0) L (COND ((ZEROP K) (RETURN S))) (SETQ S (G S)) (SETQ K (SUB1 K)) (GO L)))
(RUN 5000000 (ADDER 2))
