; Continuations, winding and exceptions, after Haynes and Friedman (1987),
; Haynes and Salter (section 4) and Moreau (section 6).
;
; All of it rests on fluid state, which a call inherits from its caller and a
; continuation restores. Unlike the a-list it does not change on entering a FUNARG.

(DE WITH (KEY VALUE THUNK) (UNDER (AMEND (STATE) KEY VALUE) THUNK))

(DE THUNK (FORMS A) (FUNCTION (LAMBDA () (EVAL-EACH FORMS A))))

; The body of a special form that starts with N other arguments.
(DE BODY (N L A SHAPE)
  (PROG ()
      (COND ((NOT (GREATERP (LENGTH L) N)) (FAIL SHAPE)))
   L  (COND ((ZEROP N) (RETURN (THUNK L A))))
      (SETQ L (CDR L))
      (SETQ N (SUB1 N))
      (GO L)))

;;; Fluid variables

(DF LET-FLUID (L A)
  (PROG (THUNK)
      (SETQ THUNK (BODY 2 L A '$$"expected (LET-FLUID name value form ...)"))
      (RETURN (WITH 'VARIABLES (CONS (CONS (CAR L) (EVAL (CADR L) A)) (DYNAMIC 'VARIABLES)) THUNK))))

(DF FLUID (L A)
  (CDR (SASSOC (CAR L) (DYNAMIC 'VARIABLES)
               (FUNCTION (LAMBDA () (FAIL '$$"no LET-FLUID is in progress for" (CAR L)))))))

;;; Continuations
;
; A cob stands for one CALLCC. The fluid COB is a list that has, as its tails, the
; cobs of all the CALLCCs in progress. Its CAR is its length.

(DE CALLCC (FN)
  (CAPTURE (FUNCTION (LAMBDA (STACK)
    (PROG (COB K)
        (SETQ COB (CONS (ADD1 (LEVEL (DYNAMIC 'COB))) (DYNAMIC 'COB)))
        (SETQ K (CONTINUATION STACK (DYNAMIC 'WIND) COB))
        (RETURN (WITH 'COB COB (FUNCTION (LAMBDA () (FN K))))))))))

(DE LEVEL (COB) (COND (COB (CAR COB)) (T 0)))

(DE CONTINUATION (STACK NODE COB)
  (FUNCTION (LAMBDA (VALUE)
    (CHECK-OWNER STACK)
    (COND ((EQ NODE (DYNAMIC 'WIND)))
          (T (TRAVEL (DYNAMIC 'WIND) NODE COB)))
    (REINSTATE STACK VALUE))))

(DE CALLCC-ONE-SHOT (FN)
  (CALLCC (FUNCTION (LAMBDA (K)
    (FN (MORTAL K (LIST T) '$$"a one-shot continuation was called twice"))))))

; The fluid LIVES has a flag for each of these in progress. One dies with any of its ancestors.
(DE CALLCC-STACK-BASED (FN)
  (PROG (LIVES VALUE)
      (SETQ LIVES (CONS T (DYNAMIC 'LIVES)))
      (SETQ VALUE
            (CALLCC (FUNCTION (LAMBDA (K)
              (SETQ K (MORTAL K LIVES '$$"a stack-based continuation was called after its CALLCC had ended"))
              (PROTECT (FUNCTION (LAMBDA () (WITH 'LIVES LIVES (FUNCTION (LAMBDA () (FN K))))))
                       (FUNCTION (LAMBDA () (RPLACA LIVES NIL))))))))
      (RPLACA LIVES NIL)
      (RETURN VALUE)))

(DE MORTAL (K LIVES COMPLAINT)
  (FUNCTION (LAMBDA (VALUE)
    (COND ((MEMBER NIL LIVES) (FAIL COMPLAINT))
          (T (RPLACA LIVES NIL) (K VALUE))))))

; A THROW is always outward, so it needs no cob.
(DE THROW (TAG VALUE)
  (PROG (STACK)
      (SETQ STACK (CATCHER TAG))
      (COND ((NOT (EQ (DYNAMIC 'WIND) (DYNAMIC 'WIND STACK))) (TRAVEL (DYNAMIC 'WIND) (DYNAMIC 'WIND STACK) NIL)))
      (REINSTATE STACK VALUE)))

;;; The state space
;
; Each winding form and domain in progress is a node, and the fluid WIND is the innermost.
; A node is (status kind depth parent state cob prelude postlude). Its status is IN, OUT,
; or SEALED: while its prelude or postlude runs, and for good if control escapes from one.

(DE NODE (KIND PRELUDE POSTLUDE)
  (LIST 'OUT KIND (ADD1 (DEPTH (DYNAMIC 'WIND))) (DYNAMIC 'WIND) (STATE) (DYNAMIC 'COB) PRELUDE POSTLUDE))

(DE KIND (NODE) (CADR NODE))
(DE DEPTH (NODE) (COND (NODE (CADDR NODE)) (T 0)))
(DE PARENT (NODE) (CADDDR NODE))
(DE NODE-STATE (NODE) (CADDDDR NODE))
(DE NODE-COB (NODE) (CADDDDDR NODE))
(DE PRELUDE (NODE) (CADDDDDDR NODE))
(DE POSTLUDE (NODE) (CADDDDDDDR NODE))

(DE CROSS (NODE THUNK STATUS)
  (RPLACA NODE 'SEALED)
  (UNDER (NODE-STATE NODE) (FUNCTION (LAMBDA () (FENCE 'INTERLUDE THUNK))))
  (RPLACA NODE STATUS))

(DE ENTER (NODE)
  (COND ((AND (EQ (CAR NODE) 'OUT) (PRELUDE NODE)) (CROSS NODE (PRELUDE NODE) 'IN))
        (T NIL)))

(DE LEAVE (NODE)
  (COND ((EQ (CAR NODE) 'IN) (CROSS NODE (POSTLUDE NODE) 'OUT))
        (T NIL)))

(DE FENCE (KIND THUNK) (WITH 'WIND (NODE KIND NIL NIL) THUNK))

(DE WIND (NODE BODY)
  (PROTECT (FUNCTION (LAMBDA ()
             (PROG (VALUE)
                 (ENTER NODE)
                 (SETQ VALUE (WITH 'WIND NODE BODY))
                 (LEAVE NODE)
                 (RETURN VALUE))))
           (FUNCTION (LAMBDA () (LEAVE NODE)))))

; Goes from one node to another for the continuation whose cob is COB.
(DE TRAVEL (FROM TO COB)
  (PROG (LEFT ENTERED OUTWARD)
      (SETQ OUTWARD (INSIDE (DYNAMIC 'COB) COB))
   L  (COND ((EQ FROM TO) (GO CROSS))
            ((LESSP (DEPTH FROM) (DEPTH TO))
             (CHECK-ENTRY TO)
             (SETQ ENTERED (CONS TO ENTERED))
             (SETQ TO (PARENT TO)))
            ((EQ (KIND FROM) 'DOMAIN) (FAIL '$$"a continuation cannot leave a DOMAIN"))
            (T (COND ((OR (EQ (KIND FROM) 'DYNAMIC-WIND)
                          (AND OUTWARD (NOT (LESSP (LEVEL (NODE-COB FROM)) (LEVEL COB)))))
                      (SETQ LEFT (CONS FROM LEFT)))
                     (T NIL))
               (SETQ FROM (PARENT FROM))))
      (GO L)
   CROSS
      (MAPCAR (REVERSE LEFT) 'LEAVE)
      (MAPCAR ENTERED 'ENTER)))

(DE CHECK-ENTRY (NODE)
  (COND ((EQ (KIND NODE) 'INTERLUDE) (FAIL '$$"a continuation cannot enter a prelude or postlude"))
        ((MEMBER (KIND NODE) '(DOMAIN EXIT-ONLY-DOMAIN)) (FAIL '$$"a continuation cannot enter a" (KIND NODE)))
        ((EQ (CAR NODE) 'SEALED)
         (FAIL '$$"control once escaped from its prelude or postlude, and so sealed this" (KIND NODE)))
        (T NIL)))

(DE INSIDE (COB ANCESTOR)
  (PROG ()
   L  (COND ((NOT (GREATERP (LEVEL COB) (LEVEL ANCESTOR))) (RETURN (EQ COB ANCESTOR))))
      (SETQ COB (CDR COB))
      (GO L)))

(DF DOMAIN (L A) (FENCE 'DOMAIN (BODY 0 L A '$$"expected (DOMAIN form ...)")))

(DF EXIT-ONLY-DOMAIN (L A) (FENCE 'EXIT-ONLY-DOMAIN (BODY 0 L A '$$"expected (EXIT-ONLY-DOMAIN form ...)")))

(DF UNWIND-PROTECT (L A)
  (WIND (RPLACA (NODE 'UNWIND-PROTECT NIL (BODY 1 L A '$$"expected (UNWIND-PROTECT body postlude ...)")) 'IN)
        (THUNK (LIST (CAR L)) A)))

(DF WIND-UNWIND (L A) (WINDING 'WIND-UNWIND L A))

(DF DYNAMIC-WIND (L A) (WINDING 'DYNAMIC-WIND L A))

(DE WINDING (KIND L A)
  (COND ((EQ (LENGTH L) 3)
         (WIND (NODE KIND (THUNK (LIST (CAR L)) A) (THUNK (CDDR L) A)) (THUNK (LIST (CADR L)) A)))
        (T (FAIL '$$"expected a prelude, a body and a postlude, in" (CONS KIND L)))))

;;; Exceptions
;
; The fluid HANDLER is a function of whether the exception may be resumed, and its value.

(DF HANDLE (L A)
  (PROG (THUNK FN)
      (SETQ THUNK (BODY 1 L A '$$"expected (HANDLE fn form ...)"))
      (SETQ FN (EVAL (CAR L) A))
      (RETURN (FUNCALL (CALLCC (FUNCTION (LAMBDA (K)
        (CONSTANTLY (WITH 'HANDLER
                          (FUNCTION (LAMBDA (RESUMABLE VALUE) (K (FUNCTION (LAMBDA () (FN VALUE))))))
                          THUNK)))))))))

(DE CONSTANTLY (VALUE) (FUNCTION (LAMBDA () VALUE)))

(DE RAISE (VALUE) (SIGNAL NIL VALUE))

(DF MONITOR (L A)
  (PROG (THUNK FN OLD)
      (SETQ THUNK (BODY 1 L A '$$"expected (MONITOR fn form ...)"))
      (SETQ FN (EVAL (CAR L) A))
      (SETQ OLD (DYNAMIC 'HANDLER))
      (RETURN (WITH 'HANDLER
                    (FUNCTION (LAMBDA (RESUMABLE VALUE)
                      (WITH 'HANDLER OLD (FUNCTION (LAMBDA () (FN RESUMABLE VALUE))))))
                    THUNK))))

(DE SIGNAL (RESUMABLE VALUE)
  (PROG (ANSWER)
      (COND ((NULL (DYNAMIC 'HANDLER)) (FAIL '$$"no HANDLE or MONITOR is in progress for the exception" VALUE)))
      (SETQ ANSWER (FUNCALL (DYNAMIC 'HANDLER) RESUMABLE VALUE))
      (COND (RESUMABLE (RETURN ANSWER)))
      (FAIL '$$"a handler returned from an exception that is not resumable:" VALUE)))
