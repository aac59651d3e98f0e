; A sieve that makes a closure at each level of one recursion, and hands it down another.
(DE KEEP (L TEST) (COND ((NULL L) NIL) ((TEST (CAR L)) (CONS (CAR L) (KEEP (CDR L) TEST))) (T (KEEP (CDR L) TEST))))
(DE SIEVE (ALL) (COND ((NULL ALL) NIL) (T (CONS (CAR ALL) (SIEVE (KEEP (CDR ALL) (FUNCTION (LAMBDA (X) (NOT (ZEROP (REMAINDER X (CAR ALL))))))))))))
(DE UPTO (I J) (COND ((GREATERP I J) NIL) (T (CONS I (UPTO (ADD1 I) J)))))
(DE TURN (N) (LENGTH (SIEVE (UPTO 2 300))))
(DE REPEAT (N) (PROG (SUM) (SETQ SUM 0) L (COND ((ZEROP N) (RETURN SUM))) (SETQ SUM (PLUS SUM (TURN N))) (SETQ N (SUB1 N)) (GO L)))
(REPEAT 600)
