;; What the Chez Scheme peers share. A peer follows this text, inside one (let () ...).
(define (digest sum n) (remainder (+ (* sum 131) n) 99999989))

;; A function that gives a number below its argument.
(define (make-random state)
  (lambda (bound)
    (set! state (remainder (* state 48271) 2147483647))
    (remainder state bound)))

;; The results of (f 0), (f 1) and so on, called in that order.
(define (tabulate n f)
  (do ([i 0 (+ i 1)] [made '() (cons (f i) made)]) ((= i n) (reverse made))))

;; Reads the size, and prints the answer and the time as the programs do.
(define (measure work)
  (let* ([size (read)]
         [start (current-time 'time-monotonic)]
         [answer (work size)]
         [taken (time-difference (current-time 'time-monotonic) start)])
    (fprintf (console-error-port) "time (sec): ~d.~9,'0d~%" (time-second taken) (time-nanosecond taken))
    (printf "~a~%" answer)))
