; A recursion that makes a closure at every level, while it hands down another that reads a variable at top level.
(SETQ LIMIT 20)
(DE EACH (L FN) (COND ((NULL L) NIL) (T (CONS (FN (CAR L)) (EACH (CDR L) FN)))))
(DE GOOD (L OK) (COND ((NULL L) NIL) ((OK (CAR L)) (CONS (CAR L) (GOOD (CDR L) OK))) (T (GOOD (CDR L) OK))))
(DE SUMS (ITEMS FITS) (COND ((NULL ITEMS) '(0))
  (T ((LAMBDA (REST) (APPEND REST (GOOD (EACH REST (FUNCTION (LAMBDA (S) (PLUS S (CAR ITEMS))))) FITS))) (SUMS (CDR ITEMS) FITS)))))
(DE TURN (N) (LENGTH (SUMS '(1 2 3 1 2 3 1 2 3 1 2) (FUNCTION (LAMBDA (X) (LESSP X LIMIT))))))
(DE REPEAT (N) (PROG (SUM) (SETQ SUM 0) L (COND ((ZEROP N) (RETURN SUM))) (SETQ SUM (PLUS SUM (TURN N))) (SETQ N (SUB1 N)) (GO L)))
(REPEAT 300)
