(define-syntax link (syntax-rules () [(_ item later) (cons item (delay later))]))
(define (tail items) (force (cdr items)))

(define (lazy-map change items) (link (change (car items)) (lazy-map change (tail items))))

(define (lazy-filter keep? items)
  (if (keep? (car items))
      (link (car items) (lazy-filter keep? (tail items)))
      (lazy-filter keep? (tail items))))

(define (lazy-merge a b)
  (cond [(< (car a) (car b)) (link (car a) (lazy-merge (tail a) b))]
        [(< (car b) (car a)) (link (car b) (lazy-merge a (tail b)))]
        [else (link (car a) (lazy-merge (tail a) (tail b)))]))

(define (lazy-runs like? items)
  (let scan ([others (tail items)] [n 1])
    (if (like? (car items) (car others))
        (scan (tail others) (+ n 1))
        (link (cons (car items) n) (lazy-runs like? others)))))

(define (lazy-take items n) (if (= n 0) '() (cons (car items) (lazy-take (tail items) (- n 1)))))

(define (counting from by) (link from (counting (+ from by) by)))
(define (gaps items) (link (- (car (tail items)) (car items)) (gaps (tail items))))

(define (prime? n divisors)
  (let ([p (car divisors)])
    (or (> (* p p) n) (and (> (remainder n p) 0) (prime? n (tail divisors))))))

(define (primes)
  (define known (link 2 (lazy-filter (lambda (n) (prime? n known)) (counting 3 2))))
  known)

(define (smooth-numbers factor)
  (define (scaled by) (lazy-map (lambda (n) (* by n)) known))
  (define known (link 1 (lazy-merge (lazy-merge (scaled 2) (scaled 3)) (lazy-merge (scaled 5) (scaled factor)))))
  known)

(define (same-initial? a b) (char=? (string-ref a 0) (string-ref b 0)))

(define (gap-runs)
  (lazy-take (lazy-map (lambda (run) (* (car run) (cdr run))) (lazy-runs = (gaps (primes)))) 400))

(define (digit-runs factor)
  (map (lambda (run) (+ (string-length (car run)) (cdr run)))
       (lazy-take (lazy-runs same-initial? (lazy-map number->string (smooth-numbers factor))) 54)))

(measure (lambda (rounds)
           (do ([round 0 (+ round 1)]
                [sum 0 (fold-left digest sum (append (gap-runs) (digit-runs (+ 7 (remainder round 13)))))])
               ((= round rounds) sum))))
