; A double sum: a closure that makes another closure, both handed down the same recursion.
(DE SIGMA (FROM TO TERM) (COND ((GREATERP FROM TO) 0) (T (PLUS (TERM FROM) (SIGMA (ADD1 FROM) TO TERM)))))
(DE TURN (N) (SIGMA 1 30 (FUNCTION (LAMBDA (I) (SIGMA 1 I (FUNCTION (LAMBDA (J) (REMAINDER (TIMES I J) N))))))))
(DE REPEAT (N) (PROG (SUM) (SETQ SUM 0) L (COND ((ZEROP N) (RETURN SUM))) (SETQ SUM (PLUS SUM (TURN N))) (SETQ N (SUB1 N)) (GO L)))
(REPEAT 3000)
