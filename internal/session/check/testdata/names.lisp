; A comment that starts with ### has a pattern for each finding on its line.
DEFINE ((
(WALK (LAMBDA (LIST COUNT) (PROG (RESULT)
TOP  (COND ((NULL L1ST) (RETURN RESLUT)))      ; ### L1ST .* mean LIST ### RESLUT .* mean RESULT
     (SETQ RESULT (CONS (QOUTE ITEM) RESULT))  ; ### QOUTE .* mean QUOTE
     (SETQ COUNT (PLUS COUNT 1O))              ; ### mean 10
     (SETQ LIST (COR LIST))                    ; ### mean CDR
     (PRINTLIST)                               ; ### mean PRINT LIST
     (SETQ TOTAL (HELPER))                     ; ### TOTAL is bound nowhere: declare it
     (GO T0P))))                               ; ### label T0P: did you mean TOP
(HELPER (LAMDBA () COUNT))                     ; ### mean LAMBDA
(ELSEWHERE (LAMBDA () (PROG () (GO TOP))))     ; ### has the label TOP$
(KIND (LAMBDA (E) (EQ E APPLE)))               ; ### write \(QUOTE APPLE\)
(EACH (LAMBDA (E) (MAPLIST E KIND)))           ; ### write \(FUNCTION KIND\)
(ABSENT (LAMBDA (E)
  (LIBRARY (LIBRARY E) (SOME WORDS))))         ; ### LIBRARY has no definition, and is used 2 times
(LATER (LAMBDA (E) (MAPC E (QUOTE KIND))))     ; ### for MAPC, write
(SHRIMK (LAMBDA (E)                            ; ### SHRIMK is never used.* mean SHRINK
  (SHRINK (SHRINK E))))
(FIRST1 (LAMBDA (CL) CL))
(SECOND1 (LAMBDA (C1) (CONS C1 CL)))           ; ### binds C1, and not CL
(THIRD1 (LAMBDA (C1) (CONS C1 C 1)))           ; ### split C 1: did you mean C1
(FOURTH1 (LAMBDA (E1) (CONS E1 E 1)))          ; ### given 3: did you mean E1
(GAPS (LAM BDA (ITEMS)                         ; ### split LAM BDA
  (CON D ((NULL ITE MS) N IL)                  ; ### mean COND ### mean ITEMS ### mean NIL
         (T (C AR (QUOTEA))))))                ; ### mean CAR ### mean QUOTE A
(DATA (LAMBDA () (QUOT (CAR (UNHEARD)))))      ; ### mean QUOTE
(VOWEL (LAMBDA (E) (MEMBER E (ALEF EE OH))))   ; ### ALEF has no definition: if the list is data
(LETTER (LAMBDA () (CONS P NIL)))              ; ### P is bound nowhere: if the atom
(TAG (LAMBDA () (QUOTE C0ND)))                 ; ### C0ND mixes .* mean COND
))
DEFLIST (((SAY (LAMBDA (L A) L))) FEXRP)       ; ### FEXRP .* mean FEXPR
(SAY SOME MORE WORDS)
TRACE ((WALK HELPRE))                          ; ### mean HELPER
WLAK ((A) 1)                                   ; ### mean WALK
(TRACE WALK)                                   ; ### write \(TRACE \(QUOTE \(WALK\)\)\)
