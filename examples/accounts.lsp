; The upward FUNARG, in MACLISP. Its numbers are octal unless they end in a point.
;
; On the PDP-10, *FUNCTION gave a function together with a pointer into the stack of bindings.
; That was good only until the call that made it returned. Baker points out that a tree of
; environments has no such limit, so here each account keeps its BALANCE for as long as it lives.

(declare (special balance))

(setq base 10. *nopoint t)

(defun account (balance)
  (*function (lambda (amount) (setq balance (+ balance amount)))))

(progn (setq mine (account 100.) yours (account 5.)) 'opened)

; Both calls of ACCOUNT have returned, and there are still two bindings of BALANCE.
(funcall mine 20.)
(funcall yours -1.)
(funcall mine 3.)

; FUNCTION captures nothing, so this one finds whatever BALANCE its caller has.
(defun careless-account (balance)
  (function (lambda (amount) (setq balance (+ balance amount)))))

(let ((theirs (careless-account 100.)) (balance 0))
  (funcall theirs 20.))
