; Appendix I's FOR, and the printing functions of the LISP library.

; (FOR index first step until form ...). A number for UNTIL is a limit, as in ALGOL,
; and the index goes up by STEP. Anything else is a test, and STEP is done for its effect.
(DF FOR (L A)
  (PROG (INDEX UNTIL STEP VALUE)
      (COND ((LESSP (LENGTH L) 4) (FAIL '$$"expected (FOR index first step until form ...)")))
      (SETQ INDEX (CAR L))
      (CSET INDEX (EVAL (CADR L) A))
   L  (SETQ UNTIL (EVAL (CADDDR L) A))
      (COND ((NUMBERP UNTIL) (SETQ STEP (EVAL (CADDR L) A)))
            (UNTIL (RETURN VALUE)))
      (COND ((AND UNTIL (PAST (EVAL INDEX A) STEP UNTIL)) (RETURN VALUE)))
      (SETQ VALUE (EVAL-EACH (CDDDDR L) A))
      (COND ((NOT UNTIL) (SETQ STEP (EVAL (CADDR L) A))))
      (COND ((OR UNTIL (NUMBERP (CADDR L))) (CSET INDEX (PLUS (EVAL INDEX A) STEP))))
      (GO L)))

(DE PAST (INDEX STEP LIMIT)
  (COND ((MINUSP STEP) (LESSP INDEX LIMIT))
        (T (GREATERP INDEX LIMIT))))

(DE PRINTPROP (NAME)
  (PRINT (LIST (SYMBOL 'PROPERTIES) (SYMBOL 'OF) NAME))
  (MAPCAR (CDR NAME) 'PRINT)
  NIL)

(DE PUNCHDEF (NAMES)
  (MAPCAR NAMES
          (FUNCTION (LAMBDA (NAME)
            (PUNCH-PROPERTY NAME (SYMBOL 'EXPR))
            (PUNCH-PROPERTY NAME (SYMBOL 'FEXPR)))))
  NIL)

(DE PUNCH-PROPERTY (NAME INDICATOR)
  (COND ((GET NAME INDICATOR) (PUNCH (LIST NAME (GET NAME INDICATOR))))
        (T NIL)))
