(define-record-type fork (fields rank item left right))
(define-record-type heap (fields less? (mutable tree)))
(define-record-type patient (fields id urgency arrival treatment))
(define-record-type event (fields time id patient))

(define (rank tree) (if tree (fork-rank tree) 0))

(define (join item a b)
  (if (< (rank a) (rank b)) (make-fork (+ (rank a) 1) item b a) (make-fork (+ (rank b) 1) item a b)))

(define (meld less? a b)
  (cond [(not a) b]
        [(not b) a]
        [(less? (fork-item b) (fork-item a)) (join (fork-item b) (fork-left b) (meld less? a (fork-right b)))]
        [else (join (fork-item a) (fork-left a) (meld less? (fork-right a) b))]))

(define (add! heap item)
  (heap-tree-set! heap (meld (heap-less? heap) (heap-tree heap) (make-fork 1 item #f #f))))

(define (take! heap)
  (let ([tree (heap-tree heap)])
    (heap-tree-set! heap (meld (heap-less? heap) (fork-left tree) (fork-right tree)))
    (fork-item tree)))

(define random (make-random 17))
(define (minutes most) (* most (/ (random 4096) 4096.0)))

(define (admit id)
  (let* ([urgency (random 4)] [arrival (minutes 720.0)])
    (make-patient id urgency arrival (+ 2.0 (minutes 24.0)))))

(define (more-urgent? a b)
  (or (> (patient-urgency a) (patient-urgency b))
      (and (= (patient-urgency a) (patient-urgency b)) (< (patient-id a) (patient-id b)))))

(define (earlier? a b)
  (or (< (event-time a) (event-time b)) (and (= (event-time a) (event-time b)) (< (event-id a) (event-id b)))))

(define (simulate patients doctors)
  (let ([agenda (make-heap earlier? #f)] [waiting (make-heap more-urgent? #f)])
    (for-each (lambda (p) (add! agenda (make-event (patient-arrival p) (patient-id p) p))) patients)
    (let step ([now 0.0] [free doctors] [waits '()])
      (cond [(and (> free 0) (heap-tree waiting))
             (let ([p (take! waiting)])
               (add! agenda (make-event (+ now (patient-treatment p)) (patient-id p) #f))
               (step now (- free 1) (cons (cons (patient-urgency p) (- now (patient-arrival p))) waits)))]
            [(heap-tree agenda)
             (let* ([event (take! agenda)] [p (event-patient event)])
               (when p (add! waiting p))
               (step (event-time event) (if p free (+ free 1)) waits))]
            [else waits]))))

(define (median numbers)
  (let ([heap (make-heap < #f)])
    (for-each (lambda (x) (add! heap x)) numbers)
    (do ([i (quotient (length numbers) 2) (- i 1)]) ((= i 0) (take! heap)) (take! heap))))

(define (review day)
  (define waits (simulate (tabulate 500 admit) (+ 7 (remainder day 5))))
  (define (waits-at urgency) (map cdr (filter (lambda (wait) (= (car wait) urgency)) waits)))
  (fold-left digest 0 (tabulate 4 (lambda (urgency) (exact (truncate (* 60.0 (median (waits-at urgency)))))))))

(measure (lambda (days) (fold-left digest 0 (tabulate days review))))
