; Moreau's dynamic-environment-passing translation, tested against direct evaluation.
;
; A source term is a number, (STATIC x), (DYNAMIC x), (FN x body) with a lexical parameter,
; (DFN x body) with a dynamic one, (CALL f a), or (ADD a b). The translation has no dynamic
; variables: each function takes the dynamic environment, E, as a further argument.

(DE TRANSLATE (TERM)
  (COND ((NUMBERP TERM) TERM)
        (T (SELECT (CAR TERM)
             ('STATIC (CADR TERM))
             ('DYNAMIC (LIST 'LOOKUP (LIST 'QUOTE (CADR TERM)) 'E))
             ('FN (CLOSURE (LIST 'E (CADR TERM)) (TRANSLATE (CADDR TERM))))
             ('DFN (CLOSURE '(E ARGUMENT)
                            (LIST (LIST 'LAMBDA '(E) (TRANSLATE (CADDR TERM)))
                                  (LIST 'EXTEND 'E (LIST 'QUOTE (CADR TERM)) 'ARGUMENT))))
             ('CALL (LIST 'INVOKE (TRANSLATE (CADR TERM)) 'E (TRANSLATE (CADDR TERM))))
             (LIST 'PLUS (TRANSLATE (CADR TERM)) (TRANSLATE (CADDR TERM)))))))

; FUNCTION around every LAMBDA makes LISP 1.5 the lexically scoped target language.
(DE CLOSURE (VARIABLES BODY) (LIST 'FUNCTION (LIST 'LAMBDA VARIABLES BODY)))
(DE INVOKE (FN E ARGUMENT) (FN E ARGUMENT))
(DE EXTEND (E NAME VALUE) (CONS (CONS NAME VALUE) E))
(DE LOOKUP (NAME E) (CDR (ASSOC NAME E)))

(DE BY-TRANSLATION (TERM) (EVAL (TRANSLATE TERM) '((E (U . 1) (W . 2)))))

; Direct evaluation passes no dynamic environment. U and W are bound on the interpreter's own a-list.
(DE VALUE (TERM STATICS)
  (COND ((NUMBERP TERM) TERM)
        (T (SELECT (CAR TERM)
             ('STATIC (LOOKUP (CADR TERM) STATICS))
             ('DYNAMIC (EVAL (CADR TERM)))
             ('ADD (PLUS (VALUE (CADR TERM) STATICS) (VALUE (CADDR TERM) STATICS)))
             ('CALL (CALL (VALUE (CADR TERM) STATICS) (VALUE (CADDR TERM) STATICS)))
             (CONS STATICS TERM)))))

(DE CALL (FN ARGUMENT)
  (COND ((EQ (CADR FN) 'FN) (VALUE (CADDDR FN) (EXTEND (CAR FN) (CADDR FN) ARGUMENT)))
        (T (APPLY (LIST 'LAMBDA (LIST (CADDR FN)) '(VALUE (CADDDR FN) (CAR FN))) (LIST ARGUMENT)))))

(DE DIRECTLY (TERM) ((LAMBDA (U W) (VALUE TERM NIL)) 1 2))

;;; Random terms. They are typed, so all of them end: X and Y hold numbers, and G a function.

(SETQ SEED 1997)
(DE RANDOM (N)
  (SETQ SEED (REMAINDER (TIMES SEED 48271) 2147483647))
  (REMAINDER (QUOTIENT SEED 64) N))
(DE PICK (CHOICES) (NTH (RANDOM (LENGTH CHOICES)) CHOICES))
(DE NTH (N X) (COND ((ZEROP N) (CAR X)) (T (NTH (SUB1 N) (CDR X)))))

(DE A-NUMBER (SIZE SCOPE)
  (SELECT (COND ((ZEROP SIZE) (RANDOM 3)) (T (PLUS 2 (RANDOM 5))))
    (0 (RANDOM 100))
    (1 (COND ((MEMBER 'X SCOPE) '(STATIC X)) ((MEMBER 'Y SCOPE) '(STATIC Y)) (T 7)))
    (2 (LIST 'DYNAMIC (PICK '(U W))))
    (3 (LIST 'ADD (A-NUMBER (SUB1 SIZE) SCOPE) (A-NUMBER (SUB1 SIZE) SCOPE)))
    (4 (LIST 'CALL (LIST 'FN 'G (A-NUMBER (SUB1 SIZE) (CONS 'G SCOPE))) (A-FUNCTION (SUB1 SIZE) SCOPE)))
    (LIST 'CALL (A-FUNCTION (SUB1 SIZE) SCOPE) (A-NUMBER (SUB1 SIZE) SCOPE))))

(DE A-FUNCTION (SIZE SCOPE)
  (COND ((AND (MEMBER 'G SCOPE) (ZEROP (RANDOM 2))) '(STATIC G))
        ((ZEROP (RANDOM 2)) (LIST 'DFN (PICK '(U W)) (A-NUMBER SIZE SCOPE)))
        (T ((LAMBDA (NAME) (LIST 'FN NAME (A-NUMBER SIZE (CONS NAME SCOPE)))) (PICK '(X Y))))))

(DE TRY (TIMES)
  (PROG (TERM N)
      (SETQ N 0)
   L  (COND ((EQ N TIMES) (RETURN (LIST N 'TERMS 'AGREE))))
      (SETQ TERM (A-NUMBER 6 NIL))
      (COND ((NOT (EQ (DIRECTLY TERM) (BY-TRANSLATION TERM))) (ERROR (LIST 'DISAGREE TERM))))
      (SETQ N (ADD1 N))
      (GO L)))

; G is made where U is 1 and called where U is 50.
(BY-TRANSLATION '(CALL (FN G (CALL (DFN U (CALL (STATIC G) 0)) 50)) (FN X (DYNAMIC U))))
(TRY 300)
