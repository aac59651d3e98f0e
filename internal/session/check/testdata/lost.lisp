; A whole word or list that was lost gives one finding, and the calls of that function none.
DEFINE ((
(ONE (L) (CAR L))                              ; ### has no LAMBDA: write \(LAMBDA \(L\)
(TWO ((M) (ONE M)))                            ; ### has no LAMBDA
(LAMBDA (N) (TWO N))                           ; ### has no name
(THREE LAMBDA (K) (CAR K))                     ; ### probably \(THREE \(LAMBDA
(FOUR (LAMBDA (PRINT L)))                      ; ### expected \(LAMBDA
(FIVE (LAMBDA (COND ((NULL L) 1) (T 2))))      ; ### probably \(\) \(COND
(SIX (LAMBDA (L) (PROG (SETQ L 1) (FOUR L))))  ; ### probably \(\) \(SETQ
(SEVEN (LAMBDA (L) (COND (NULL L) (T 1))))     ; ### probably \(COND \(\(NULL L\)\) \(T 1
(EIGHT (LAMBDA (L) (PROG (U)
  (SETQ U (FIVE L)))                           ; ### one too many
  (RETURN U)))                                 ; ### EIGHT lacks a \)
(NINE (LAMBDA (L) (PROG () (GO A)
  (A (RETURN L)))))                            ; ### probably .* A \(RETURN L\)
(LEAVE (LAMBDA (L) (PRINT L) (RETURN L)))
))
DEFINE ((
(LEAVE (LAMBDA (L) (CAR L)                     ; ### LEAVE lacks 2 \), and so has taken in ONE
(ONE (LAMBDA (L) (CDR L)                       ; ### ONE lacks 2 \), and so has taken in TWO
(TWO (LAMBDA (L) (CDR L)))
(CUT (LAMBDA (L M)                             ; ### 4 \) are missing
