(define-record-type player (fields move observe))
(define-record-type account (fields add! balance))

(define (automaton state output next)
  (make-player (lambda () (output state)) (lambda (seen) (automaton (next state seen) output next))))

(define (same move) move)
(define (constant move) (automaton move same (lambda (state seen) state)))

(define (grudger patience)
  (automaton patience positive? (lambda (left seen) (if seen left (- left 1)))))

(define strategies
  (vector (constant #t)
          (constant #f)
          (automaton #t same (lambda (state seen) seen))
          (automaton #t same (lambda (state seen) (if seen state (not state))))
          (grudger 1)
          (grudger 3)
          (automaton 1.0 (lambda (trust) (> trust 0.6)) (lambda (trust seen) (+ (* 0.75 trust) (if seen 0.25 0.0))))
          (automaton '(#t)
                     (lambda (recent) (>= (* 2 (length (filter same recent))) (length recent)))
                     (lambda (recent seen) (cons seen (list-head recent (min 2 (length recent))))))))

(define (open-account)
  (let ([balance 0])
    (make-account (lambda (amount) (set! balance (+ balance amount))) (lambda () balance))))

(define (payoff mine theirs) (cond [(and mine theirs) 3] [theirs 5] [mine 0] [else 1]))

(define (contest! a b a-account b-account rounds)
  (when (> rounds 0)
    (let ([x (if (= rounds 11) (not ((player-move a))) ((player-move a)))] [y ((player-move b))])
      ((account-add! a-account) (payoff x y))
      ((account-add! b-account) (payoff y x))
      (contest! ((player-observe a) y) ((player-observe b) x) a-account b-account (- rounds 1)))))

(define random (make-random 29))
(define (newcomer) (vector-ref strategies (random (vector-length strategies))))

(define (build-vector n f)
  (do ([made (make-vector n)] [i 0 (+ i 1)]) ((= i n) made) (vector-set! made i (f i))))

(define (shuffled members)
  (do ([i 1 (+ i 1)]) ((= i (vector-length members)) members)
    (let ([j (random (+ i 1))] [member (vector-ref members i)])
      (vector-set! members i (vector-ref members j))
      (vector-set! members j member))))

(define (imitate members scores)
  (build-vector (vector-length members)
                (lambda (i)
                  (let ([j (random (vector-length members))])
                    (cond [(= (random 8) 0) (newcomer)]
                          [(> (vector-ref scores j) (vector-ref scores i)) (vector-ref members j)]
                          [else (vector-ref members i)])))))

(define (play-season players)
  (let* ([n (vector-length players)]
         [accounts (build-vector n (lambda (i) (open-account)))]
         [draw (shuffled (build-vector n same))])
    (do ([seat 0 (+ seat 2)]) ((= seat n))
      (let ([i (vector-ref draw seat)] [j (vector-ref draw (+ seat 1))])
        (contest! (vector-ref players i) (vector-ref players j) (vector-ref accounts i) (vector-ref accounts j) 20)))
    (vector-map (lambda (account) ((account-balance account))) accounts)))

(define (evolve players seasons sum)
  (if (= seasons 0)
      sum
      (let ([scores (play-season players)])
        (evolve (shuffled (imitate players scores)) (- seasons 1) (fold-left digest sum (vector->list scores))))))

(measure (lambda (seasons) (evolve (build-vector 100 (lambda (i) (newcomer))) seasons 0)))
