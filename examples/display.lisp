; Baker's section 5: Dijkstra's display is the value cells of a lexically scoped program.
;
; Here is Knuth's man-or-boy test, rewritten as that section says. The only variables
; are D1 and D2, one for each lexical depth, and each points to an activation record.
; A procedure is a closure, so calling it restores the display of the block around it.

(DE FIELD (RECORD N) (COND ((ZEROP N) (CAR RECORD)) (T (FIELD (CDR RECORD) (SUB1 N)))))

(DE CALL (THUNK) (THUNK NIL))

; real procedure A(k, x1, x2, x3, x4, x5): its record is (k x1 x2 x3 x4 x5 B).
(DE A (D1)
  (NCONC D1 (LIST (FUNCTION (LAMBDA (D2)
    (RPLACA D1 (SUB1 (FIELD D1 0)))
    (A (LIST (FIELD D1 0) (FIELD D1 6) (FIELD D1 1) (FIELD D1 2) (FIELD D1 3) (FIELD D1 4)))))))
  (COND ((GREATERP (FIELD D1 0) 0) (CALL (FIELD D1 6)))
        (T (PLUS (CALL (FIELD D1 4)) (CALL (FIELD D1 5))))))

(DE CONSTANT (D1) (FUNCTION (LAMBDA (D2) D1)))

(DE MAN-OR-BOY (K) (A (CONS K (MAPCAR '(1 -1 -1 1 0) 'CONSTANT))))

(MAN-OR-BOY 10)
