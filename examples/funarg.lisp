; The FUNARG problem. Each TAG passes a function whose free variable is X,
; and EACH, which calls that function, happens to have an X of its own.

DEFINE ((
  (EACH (LAMBDA (X FN)
    (COND ((NULL X) NIL)
          (T (CONS (FN (CAR X)) (EACH (CDR X) FN))))))

  (TAG-QUOTED (LAMBDA (X ITEMS)
    (EACH ITEMS (QUOTE (LAMBDA (Y) (CONS X Y))))))

  (TAG-CLOSED (LAMBDA (X ITEMS)
    (EACH ITEMS (FUNCTION (LAMBDA (Y) (CONS X Y))))))
))

; With QUOTE, X is looked up where the function is called, and EACH's is found.
TAG-QUOTED (RED (APPLE ROSE))

; With FUNCTION, it is looked up where the function was written.
TAG-CLOSED (RED (APPLE ROSE))
