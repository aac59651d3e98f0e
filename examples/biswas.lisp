; When may an array be updated in place? Biswas's static test (1994), for a typed
; lambda calculus with one array and first-class continuations.
;
; A type is INT, ARRAY, (FN from to) or (CONT type). A term is a number, a variable,
; A (the array), (FN x type body), (CALL f a), (SUB i a), (UPDATE i v a),
; (LETCC k type body), or (THROW type k v), where the type is that of the whole term.

(DE IS (HEAD X) (AND (NOT (ATOM X)) (EQ (CAR X) HEAD)))
(DE EVERY (XS TEST) (OR (NULL XS) (AND (TEST (CAR XS)) (EVERY (CDR XS) TEST))))
(DE GATHER (XS FN) (COND ((NULL XS) NIL) (T (APPEND (FN (CAR XS)) (GATHER (CDR XS) FN)))))

(DE PARTS (M)
  (COND ((ATOM M) NIL)
        ((MEMBER (CAR M) '(FN LETCC)) (CDDDR M))
        ((IS 'THROW M) (CDDR M))
        (T (CDR M))))

; The types of the variables in the parts of M.
(DE INSIDE (M TYPES)
  (COND ((IS 'FN M) (CONS (CONS (CADR M) (CADDR M)) TYPES))
        ((IS 'LETCC M) (CONS (LIST (CADR M) 'CONT (CADDR M)) TYPES))
        (T TYPES)))

(DE TYPE (M TYPES)
  (COND ((NUMBERP M) 'INT)
        ((EQ M 'A) 'ARRAY)
        ((ATOM M) (CDR (ASSOC M TYPES)))
        (T (SELECT (CAR M)
             ('FN (LIST 'FN (CADDR M) (TYPE (CADDDR M) (INSIDE M TYPES))))
             ('CALL (CADDR (TYPE (CADR M) TYPES)))
             ('SUB 'INT)
             ('UPDATE 'ARRAY)
             ('LETCC (CADDR M))
             (CADR M)))))

(DE EVERYWHERE (M TYPES HOLDS)
  (AND (HOLDS M TYPES)
       (EVERY (PARTS M) (FUNCTION (LAMBDA (PART) (EVERYWHERE PART (INSIDE M TYPES) HOLDS))))))

;;; Single-threadedness (section 2.3)

; The array-typed terms in M that are under no FN.
(DE ACTIVE (M TYPES)
  (APPEND (COND ((EQ (TYPE M TYPES) 'ARRAY) (LIST M)) (T NIL))
          (COND ((IS 'FN M) NIL)
                (T (GATHER (PARTS M) (FUNCTION (LAMBDA (PART) (ACTIVE PART (INSIDE M TYPES)))))))))

(DE ALL-ARE (NAME TERMS) (EVERY TERMS (FUNCTION (LAMBDA (N) (AND (ATOM N) (EQ N NAME))))))

(DE NON-INTERFERING (M TYPES)
  (PROG (FOUND)
      (COND ((IS 'FN M) (RETURN T)))
      (SETQ FOUND (EFFACE-ALL NIL (MAPCAR (PARTS M) (FUNCTION (LAMBDA (PART) (ACTIVE PART (INSIDE M TYPES)))))))
      (RETURN (OR (NULL FOUND)
                  (AND (EQ (TYPE M TYPES) 'ARRAY) (NULL (CDR FOUND)))
                  (ALL-ARE (CAAR FOUND) (GATHER FOUND 'COPY))))))

(DE EFFACE-ALL (X XS) (GATHER XS (FUNCTION (LAMBDA (Y) (COND ((EQ X Y) NIL) (T (LIST Y)))))))

(DE IMMEDIATE (M TYPES)
  (OR (NOT (IS 'FN M))
      (EVERY (ACTIVE (CADDDR M) (INSIDE M TYPES))
             (FUNCTION (LAMBDA (N) (AND (EQ (CADDR M) 'ARRAY) (OR (NOT (ATOM N)) (EQ N (CADR M)))))))))

(DE SINGLE-THREADED (M) (AND (EVERYWHERE M NIL 'NON-INTERFERING) (EVERYWHERE M NIL 'IMMEDIATE)))

;;; The first-order rule (Theorem 6.1)

(DE FIRST-ORDER (M) (EVERYWHERE M NIL '(LAMBDA (N TYPES) (OR (NOT (IS 'LETCC N)) (ATOM (CADDR N))))))

;;; Translation to CPS (Figure 5)
;
; A CPS term is (APP f value ...), (FIX ((f parameters body) ...) term), or
; (PRIMOP values result term). Every name in it is new. SUSPECTS collects the
; functions that stand for a LETCC whose continuation does not take an array.

(DE CPS (M NAMES C)
  (COND ((ATOM M) (C (COND ((ASSOC M NAMES) (CDR (ASSOC M NAMES))) (T 0))))
        ((IS 'FN M) (CPS-FN (GENSYM) (GENSYM) (GENSYM)))
        ((IS 'LETCC M) (CPS-LETCC (GENSYM) (GENSYM) (GENSYM)))
        (T (CPS-ALL (PARTS M) NIL (FUNCTION (LAMBDA (VALUES) (CPS-USE VALUES (GENSYM))))))))

(DE CPS-ALL (TERMS DONE THEN)
  (COND ((NULL TERMS) (THEN (REVERSE DONE)))
        (T (CPS (CAR TERMS) NAMES (FUNCTION (LAMBDA (Z) (CPS-ALL (CDR TERMS) (CONS Z DONE) THEN)))))))

(DE CPS-BODY (X K)
  (CPS (CADDDR M) (CONS (CONS (CADR M) X) NAMES) (FUNCTION (LAMBDA (Z) (LIST 'APP K Z)))))

(DE RESUMPTION (R X) (LIST R (LIST X) (C X)))

(DE CPS-FN (G X K) (LIST 'FIX (LIST (LIST G (LIST X K) (CPS-BODY X K))) (C G)))

(DE CPS-LETCC (K K1 K2)
  (PROG (G)
      (SETQ G (LIST (GENSYM) (LIST K1 K2) (CPS-BODY K1 K2)))
      (COND ((NOT (EQ (CADDR M) 'ARRAY)) (SETQ SUSPECTS (CONS G SUSPECTS))))
      (RETURN (LIST 'FIX (LIST (RESUMPTION K (GENSYM)) G) (LIST 'APP (CAR G) K K)))))

(DE CPS-USE (VALUES R)
  (SELECT (CAR M)
    ('CALL (LIST 'FIX (LIST (RESUMPTION R (GENSYM))) (LIST 'APP (CAR VALUES) (CADR VALUES) R)))
    ('THROW (CONS 'APP VALUES))
    (LIST 'PRIMOP VALUES R (C R))))

;;; Escape analysis (section 6.3)

(DE SUBTERMS (N)
  (CONS N (COND ((IS 'APP N) NIL)
                ((IS 'PRIMOP N) (SUBTERMS (CADDDR N)))
                (T (GATHER (CONS (CADDR N) (MAPCAR (CADR N) 'CADDR)) 'SUBTERMS)))))

(DE THOSE (HEAD N) (GATHER (SUBTERMS N) (FUNCTION (LAMBDA (S) (COND ((IS HEAD S) (LIST S)) (T NIL))))))
(DE FUNCTIONS (N) (GATHER (THOSE 'FIX N) 'CADR))
(DE WITHOUT (XS YS) (GATHER XS (FUNCTION (LAMBDA (X) (COND ((OR (NUMBERP X) (MEMBER X YS)) NIL) (T (LIST X)))))))

; The free variables that could hold a function (Figure 6).
(DE FREE (N)
  (WITHOUT (GATHER (THOSE 'APP N) 'CDR)
           (APPEND (MAPCAR (THOSE 'PRIMOP N) 'CADDR)
                   (GATHER (FUNCTIONS N) '(LAMBDA (G) (CONS (CAR G) (CADR G)))))))

; FLOW says what each variable may be bound to, and TAINTED which may hold K1 or K2 (Figure 7).
(DE MAY-BE (X) (COND ((ASSOC X FLOW) (CDR (ASSOC X FLOW))) (T NIL)))
(DE ANY-TAINTED (XS) (NOT (EVERY XS '(LAMBDA (X) (NOT (MEMBER X TAINTED))))))
(DE TAINT (X) (COND ((MEMBER X TAINTED) NIL) (T (SETQ CHANGED (SETQ TAINTED (CONS X TAINTED))))))

(DE PASS (PARAMETER ARGUMENT)
  (PROG (NEW)
      (COND ((SETQ NEW (WITHOUT (MAY-BE ARGUMENT) (MAY-BE PARAMETER)))
             (SETQ CHANGED (SETQ FLOW (CONS (CONS PARAMETER (APPEND NEW (MAY-BE PARAMETER))) FLOW)))))
      (COND ((MEMBER ARGUMENT TAINTED) (TAINT PARAMETER)))))

(DE CONTROL (APP)
  (MAPCAR (MAY-BE (CADR APP))
          (FUNCTION (LAMBDA (NAME)
            (PROG (G)
                (SETQ G (ASSOC NAME DEFINED))
                (COND ((AND G (EQ (LENGTH (CADR G)) (LENGTH (CDDR APP))))
                       (MAPCAR (PAIR (CADR G) (CDDR APP)) '(LAMBDA (X) (PASS (CAR X) (CDR X)))))))))))

; Whether the continuation of the suspect (f (k1 k2) N) can get out of N.
(DE ESCAPES (SUSPECT)
  (PROG (N DEFINED CLOSURES OUTSIDE FLOW TAINTED CHANGED)
      (SETQ N (CADDR SUSPECT))
      (SETQ DEFINED (FUNCTIONS N))
      (SETQ CLOSURES (MAPCAR DEFINED '(LAMBDA (G) (CONS (CAR G) (WITHOUT (FREE (CADDR G)) (CADR G))))))
      (SETQ OUTSIDE (FREE N))
      (SETQ FLOW (MAPCAR (APPEND OUTSIDE (MAPCAR DEFINED 'CAR)) '(LAMBDA (X) (LIST X X))))
      (SETQ TAINTED (CADR SUSPECT))
   L  (SETQ CHANGED NIL)
      (MAPCAR CLOSURES '(LAMBDA (G) (AND (ANY-TAINTED (CDR G)) (TAINT (CAR G)))))
      (MAPCAR (THOSE 'APP N) 'CONTROL)
      (COND (CHANGED (GO L)))
      (RETURN (NOT (EVERY (THOSE 'APP N)
                          '(LAMBDA (APP) (OR (EQUAL (MAY-BE (CADR APP)) (WITHOUT (MAY-BE (CADR APP)) OUTSIDE))
                                             (NOT (ANY-TAINTED (CDDR APP))))))))))

; The paper checks the outermost suspects, and those in functions that escape. Checking all is simpler, and no less safe.
(DE NO-ESCAPE (M)
  (PROG (SUSPECTS)
      (CPS M NIL '(LAMBDA (Z) (LIST 'APP 'HALT Z)))
      (RETURN (EVERY SUSPECTS '(LAMBDA (SUSPECT) (NOT (ESCAPES SUSPECT)))))))

(DE VERDICT (M)
  (COND ((NOT (SINGLE-THREADED M)) 'NOT-SINGLE-THREADED)
        ((FIRST-ORDER M) 'SAFE-FIRST-ORDER)
        ((NO-ESCAPE M) 'SAFE-NO-ESCAPE)
        (T 'CONTINUATION-ESCAPES)))

;;; Evaluation. An array is a list that holds a functional array, so that it can also be updated in place.

(DE RUN (M IN-PLACE)
  ((LAMBDA (RESULT) (COND ((NUMBERP RESULT) RESULT) (T (MAPCAR '(0 1 2) '(LAMBDA (I) (FGET (CAR RESULT) I))))))
   (VALUE M (LIST (LIST 'A (FARRAY 3 0))))))

(DE VALUE (M ENV)
  (COND ((NUMBERP M) M)
        ((ATOM M) (CDR (ASSOC M ENV)))
        ((IS 'FN M) (FUNCTION (LAMBDA (X) (VALUE (CADDDR M) (CONS (CONS (CADR M) X) ENV)))))
        ((IS 'LETCC M) (CALLCC (FUNCTION (LAMBDA (K) (VALUE (CADDDR M) (CONS (CONS (CADR M) K) ENV))))))
        (T (OPERATE (CAR M) (MAPCAR (PARTS M) (FUNCTION (LAMBDA (PART) (VALUE PART ENV))))))))

(DE OPERATE (OP ARGS)
  (SELECT OP
    ('SUB (FGET (CAADR ARGS) (REMAINDER (CAR ARGS) 3)))
    ('UPDATE (STORE (CADDR ARGS) (FSET (CAADDR ARGS) (REMAINDER (CAR ARGS) 3) (CADR ARGS))))
    (APPLY (CAR ARGS) (CDR ARGS))))

(DE STORE (ARRAY NEW) (COND (IN-PLACE (RPLACA ARRAY NEW)) (T (LIST NEW))))

;;; Random well-typed terms

(SETQ SEED 1994)
(DE RANDOM (N)
  (SETQ SEED (REMAINDER (TIMES SEED 48271) 2147483647))
  (REMAINDER (QUOTIENT SEED 64) N))
(DE PICK (CHOICES) (NTH (RANDOM (LENGTH CHOICES)) CHOICES))
(DE NTH (N X) (COND ((ZEROP N) (CAR X)) (T (NTH (SUB1 N) (CDR X)))))

(DE TERM (WANT TYPES SIZE)
  (PROG (KS)
      (SETQ KS (GATHER TYPES '(LAMBDA (V) (COND ((IS 'CONT (CDR V)) (LIST V)) (T NIL)))))
      (RETURN (SELECT (COND ((LESSP SIZE 1) 0) (T (RANDOM 8)))
        (0 (LEAF (GATHER TYPES '(LAMBDA (V) (COND ((EQUAL (CDR V) WANT) (LIST (CAR V))) (T NIL))))))
        (1 (BINDER 'LETCC (GENSYM) WANT WANT))
        (2 (COND (KS (THROWING (PICK KS))) (T (BINDER 'LETCC (GENSYM) WANT WANT))))
        (3 (CALLING (PICK '(INT ARRAY))))
        (4 (CALLING 'ARRAY))
        (SELECT WANT
          ('INT (LIST 'SUB (SMALLER 'INT 3) (SMALLER 'ARRAY 4)))
          ('ARRAY (LIST 'UPDATE (SMALLER 'INT 4) (SMALLER 'INT 3) (SMALLER 'ARRAY 1)))
          (BINDER 'FN (GENSYM) (CADR WANT) (CADDR WANT)))))))

(DE SMALLER (TYPE BY) (TERM TYPE TYPES (DIFFERENCE SIZE BY)))
(DE THROWING (K) (LIST 'THROW WANT (CAR K) (SMALLER (CADDR K) 1)))
(DE CALLING (FROM) (LIST 'CALL (SMALLER (LIST 'FN FROM WANT) 1) (SMALLER FROM 2)))
(DE BINDER (HEAD NAME TYPE BODY-TYPE)
  (LIST HEAD NAME TYPE (TERM BODY-TYPE (INSIDE (LIST HEAD NAME TYPE) TYPES) (SUB1 SIZE))))

(DE LEAF (VARIABLES)
  (COND ((EQ WANT 'INT) (PICK (CONS (ADD1 (RANDOM 8)) VARIABLES)))
        (VARIABLES (CAR VARIABLES))
        ((EQ WANT 'ARRAY) 'A)
        (T (BINDER 'FN (GENSYM) (CADR WANT) (CADDR WANT)))))

; Counts the terms with each verdict, and those on which updating in place goes wrong.
(DE TRY (TIMES)
  (PROG (M TALLY ROW)
      (SETQ TALLY (MAPCAR '(SAFE-FIRST-ORDER SAFE-NO-ESCAPE CONTINUATION-ESCAPES NOT-SINGLE-THREADED)
                          '(LAMBDA (VERDICT) (LIST VERDICT 0 'WRONG 0))))
   L  (COND ((MINUSP (SETQ TIMES (SUB1 TIMES))) (RETURN (MAPCAR TALLY 'PRINT))))
      (SETQ M (TERM 'ARRAY NIL 5))
      (SETQ ROW (ASSOC (VERDICT M) TALLY))
      (RPLACA (CDR ROW) (ADD1 (CADR ROW)))
      (COND ((NOT (EQUAL (RUN M NIL) (RUN M T))) (RPLACA (CDDDR ROW) (ADD1 (CADDDR ROW)))))
      (GO L)))

; Figure 2 is single-threaded, but its continuation takes the array back in time.
(SETQ FIGURE-2
      '(CALL (LETCC K (FN ARRAY ARRAY)
               (FN S1 ARRAY (CALL (FN S2 ARRAY (UPDATE (THROW INT K (FN X ARRAY X)) 4 S2))
                                  (UPDATE 1 4 S1))))
             A))

(LIST (SINGLE-THREADED FIGURE-2) (VERDICT FIGURE-2))
(LIST 'COPYING (RUN FIGURE-2 NIL) 'IN-PLACE (RUN FIGURE-2 T))
(LENGTH (TRY 2000))
