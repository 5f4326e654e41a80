;; Enough of the language, as macros, for Chez Scheme to run a program that has no annotations.
;; Ints are fixnums and every operation stays checked, as ours are. The program follows, inside one (let () ...).
(define-syntax alias-all
  (syntax-rules () [(_ [ours theirs] ...) (begin (alias ours theirs) ...)]))
(alias-all [+ fx+] [- fx-] [* fx*] [%/ fxquotient] [%% fxremainder] [%<< fxsll] [%>> fxsra]
           [< fx<] [<= fx<=] [= fx=] [>= fx>=] [> fx>] [binary-and fxand] [binary-xor fxxor]
           [flnegate fl-] [int->float fixnum->flonum] [float->int flonum->fixnum] [box-set! set-box!] [read-int read])
(define-syntax vector (syntax-rules () [(_ length fill) (make-vector length fill)]))
(define-syntax tuple (syntax-rules () [(_ field ...) (#%vector field ...)]))
(define-syntax tuple-proj (syntax-rules () [(_ t index) (vector-ref t index)]))
(define-syntax switch (syntax-rules () [(_ subject clause ...) (case subject clause ...)]))
(define-syntax repeat
  (syntax-rules ()
    [(_ range body) (repeat range [unused (void)] body)]
    [(_ (i from to) [carried init] body)
     (let* ([start from] [end to])
       (let loop ([i start] [carried init]) (if (fx< i end) (loop (fx+ i 1) body) carried)))]))
(define-syntax time
  (syntax-rules ()
    [(_ subject)
     (let* ([start (current-time 'time-monotonic)]
            [result subject]
            [taken (time-difference (current-time 'time-monotonic) start)])
       (fprintf (console-error-port) "time (sec): ~d.~9,'0d~%" (time-second taken) (time-nanosecond taken))
       (printf "~a~%" result))]))
