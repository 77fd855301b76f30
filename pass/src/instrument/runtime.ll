; The counters' run time, linked into each instrumented module. It needs only `dprintf`.
;
; Bounds are worked out in 64 bits. The least i64 stands for a value that is not known, because
; the program has not shown it or it overflowed, and every operation passes that on. It is
; written as a word in capitals here, and replaced when this text is read.

; For each loop, over the whole run: its place, its bound's text, and then entries, entries with a
; known bound, iterations, the most in one entry, and entries that exceeded a bound.
%looprank.record = type { ptr, ptr, i64, i64, i64, i64, i64 }

; For each loop in each active call: passes through the header and iterations in this entry,
; iterations in this call, the limits on the last two, whether this entry is counted as checked
; or as exceeded, and the values that the bounds name.
%looprank.frame = type { i64, i64, i64, i64, i64, i64, i64, [0 x i64] }

@looprank.excess = private constant [74 x i8] c"looprank: %s: EXCEEDED: %lld iterations in one %s, but the bound is %lld\0A\00"
@looprank.summary = private constant [98 x i8] c"looprank: %s: %lld entries, %lld iterations, at most %lld; bound %s: %lld checked, %lld exceeded\0A\00"
@looprank.entry = private constant [6 x i8] c"entry\00"
@looprank.call = private constant [5 x i8] c"call\00"

declare i32 @dprintf(i32, ptr, ...)

; At the header. `entering` is false on a back edge.
define void @looprank.pass(ptr %frame, i1 %entering, i32 %slots) nounwind {
start:
  br i1 %entering, label %enter, label %again
again:
  call i64 @looprank.increment(ptr %frame)
  ret void
enter:
  store i64 1, ptr %frame
  %count = getelementptr %looprank.frame, ptr %frame, i32 0, i32 1
  store i64 0, ptr %count
  %checked = getelementptr %looprank.frame, ptr %frame, i32 0, i32 5
  store i64 0, ptr %checked
  %exceeded = getelementptr %looprank.frame, ptr %frame, i32 0, i32 6
  store i64 0, ptr %exceeded
  br label %test
test:
  %slot = phi i32 [ 0, %enter ], [ %next, %forget ]
  %more = icmp ult i32 %slot, %slots
  br i1 %more, label %forget, label %done
forget:
  %value = getelementptr %looprank.frame, ptr %frame, i32 0, i32 7, i32 %slot
  store i64 UNKNOWN, ptr %value
  %next = add i32 %slot, 1
  br label %test
done:
  ret void
}

; Where the program has a value that a bound names. Only the first pass shows its value on entry.
define void @looprank.observe(ptr %frame, i32 %slot, i64 %value) nounwind {
  %passes = load i64, ptr %frame
  %first = icmp eq i64 %passes, 1
  br i1 %first, label %keep, label %done
keep:
  %place = getelementptr %looprank.frame, ptr %frame, i32 0, i32 7, i32 %slot
  store i64 %value, ptr %place
  br label %done
done:
  ret void
}

; At the start of the body. Checking here, and not at the exits, also covers `longjmp`, `exit` and
; a loop that never ends. The limits are worked out twice, since a test at the loop's end shows
; its values only after the first iteration has begun.
define void @looprank.iterate(ptr %frame, ptr %record, ptr %evaluate) nounwind {
  %count.place = getelementptr %looprank.frame, ptr %frame, i32 0, i32 1
  %total.place = getelementptr %looprank.frame, ptr %frame, i32 0, i32 2
  %entry.place = getelementptr %looprank.frame, ptr %frame, i32 0, i32 3
  %call.place = getelementptr %looprank.frame, ptr %frame, i32 0, i32 4
  %count = call i64 @looprank.increment(ptr %count.place)
  %total = call i64 @looprank.increment(ptr %total.place)
  %iterations = getelementptr %looprank.record, ptr %record, i32 0, i32 4
  call i64 @looprank.increment(ptr %iterations)
  %most.place = getelementptr %looprank.record, ptr %record, i32 0, i32 5
  %most.old = load volatile i64, ptr %most.place
  %most = call i64 @llvm.smax.i64(i64 %most.old, i64 %count)
  store volatile i64 %most, ptr %most.place
  switch i64 %count, label %check [ i64 1, label %entered  i64 2, label %limits ]
entered:
  %entries = getelementptr %looprank.record, ptr %record, i32 0, i32 2
  call i64 @looprank.increment(ptr %entries)
  br label %limits
limits:
  %values = getelementptr %looprank.frame, ptr %frame, i32 0, i32 7
  %known = call i1 %evaluate(ptr %values, ptr %entry.place, ptr %call.place)
  br i1 %known, label %bounded, label %check
bounded:
  %checked.flag = getelementptr %looprank.frame, ptr %frame, i32 0, i32 5
  %checked = getelementptr %looprank.record, ptr %record, i32 0, i32 3
  call i64 @looprank.increment.once(ptr %checked, ptr %checked.flag)
  br label %check
check:
  call void @looprank.check(ptr %frame, ptr %record, i64 %count, ptr %entry.place, ptr @looprank.entry)
  call void @looprank.check(ptr %frame, ptr %record, i64 %total, ptr %call.place, ptr @looprank.call)
  ret void
}

; Prints a loop's first excess at once.
define void @looprank.check(ptr %frame, ptr %record, i64 %count, ptr %limit.place, ptr %scope) nounwind {
  %limit = load i64, ptr %limit.place
  %known = icmp ne i64 %limit, UNKNOWN
  %above = icmp sgt i64 %count, %limit
  %wrong = and i1 %known, %above
  br i1 %wrong, label %note, label %done
note:
  %flag = getelementptr %looprank.frame, ptr %frame, i32 0, i32 6
  %exceeded = getelementptr %looprank.record, ptr %record, i32 0, i32 6
  %times = call i64 @looprank.increment.once(ptr %exceeded, ptr %flag)
  %first = icmp eq i64 %times, 1
  br i1 %first, label %print, label %done
print:
  %place = load ptr, ptr %record
  call i32 (i32, ptr, ...) @dprintf(i32 2, ptr @looprank.excess, ptr %place, i64 %count, ptr %scope, i64 %limit)
  br label %done
done:
  ret void
}

; At exit, for a loop that ran.
define void @looprank.summarise(ptr %record) nounwind {
  %all = load %looprank.record, ptr %record
  %entries = extractvalue %looprank.record %all, 2
  %ran = icmp ne i64 %entries, 0
  br i1 %ran, label %print, label %done
print:
  %place = extractvalue %looprank.record %all, 0
  %bound = extractvalue %looprank.record %all, 1
  %checked = extractvalue %looprank.record %all, 3
  %iterations = extractvalue %looprank.record %all, 4
  %most = extractvalue %looprank.record %all, 5
  %exceeded = extractvalue %looprank.record %all, 6
  call i32 (i32, ptr, ...) @dprintf(i32 2, ptr @looprank.summary, ptr %place, i64 %entries, i64 %iterations, i64 %most, ptr %bound, i64 %checked, i64 %exceeded)
  br label %done
done:
  ret void
}

; Volatile, so that a `longjmp` loses no count and threads that share a record lose only counts.
define i64 @looprank.increment(ptr %counter) nounwind {
  %old = load volatile i64, ptr %counter
  %new = add i64 %old, 1
  store volatile i64 %new, ptr %counter
  ret i64 %new
}

; Gives 0 if the flag was set already.
define i64 @looprank.increment.once(ptr %counter, ptr %flag) nounwind {
  %times = call i64 @looprank.increment(ptr %flag)
  %first = icmp eq i64 %times, 1
  br i1 %first, label %count, label %done
count:
  %new = call i64 @looprank.increment(ptr %counter)
  ret i64 %new
done:
  ret i64 0
}

; `result`, unless an operand is unknown or `overflow` is set.
define i64 @looprank.known(i64 %a, i64 %b, i64 %result, i1 %overflow) nounwind {
  %least = call i64 @llvm.smin.i64(i64 %a, i64 %b)
  %unknown = icmp eq i64 %least, UNKNOWN
  %lost = or i1 %unknown, %overflow
  %value = select i1 %lost, i64 UNKNOWN, i64 %result
  ret i64 %value
}

define i64 @looprank.add(i64 %a, i64 %b) nounwind {
  %pair = call { i64, i1 } @llvm.sadd.with.overflow.i64(i64 %a, i64 %b)
  %sum = extractvalue { i64, i1 } %pair, 0
  %overflow = extractvalue { i64, i1 } %pair, 1
  %value = call i64 @looprank.known(i64 %a, i64 %b, i64 %sum, i1 %overflow)
  ret i64 %value
}

define i64 @looprank.multiply(i64 %a, i64 %b) nounwind {
  %pair = call { i64, i1 } @llvm.smul.with.overflow.i64(i64 %a, i64 %b)
  %product = extractvalue { i64, i1 } %pair, 0
  %overflow = extractvalue { i64, i1 } %pair, 1
  %value = call i64 @looprank.known(i64 %a, i64 %b, i64 %product, i1 %overflow)
  ret i64 %value
}

define i64 @looprank.max(i64 %a, i64 %b) nounwind {
  %greater = call i64 @llvm.smax.i64(i64 %a, i64 %b)
  %value = call i64 @looprank.known(i64 %a, i64 %b, i64 %greater, i1 false)
  ret i64 %value
}

; The unknown value is the least, so it wins.
define i64 @looprank.min(i64 %a, i64 %b) nounwind {
  %value = call i64 @llvm.smin.i64(i64 %a, i64 %b)
  ret i64 %value
}

; The tighter of two limits, or the one that is known.
define i64 @looprank.tighter(i64 %a, i64 %b) nounwind {
  %least = call i64 @llvm.smin.i64(i64 %a, i64 %b)
  %greatest = call i64 @llvm.smax.i64(i64 %a, i64 %b)
  %unknown = icmp eq i64 %least, UNKNOWN
  %value = select i1 %unknown, i64 %greatest, i64 %least
  ret i64 %value
}

; Rounds down; `b` is positive.
define i64 @looprank.divide(i64 %a, i64 %b) nounwind {
  %quotient = sdiv i64 %a, %b
  %remainder = srem i64 %a, %b
  %correction = ashr i64 %remainder, 63
  %floor = add i64 %quotient, %correction
  %value = call i64 @looprank.known(i64 %a, i64 %b, i64 %floor, i1 false)
  ret i64 %value
}

; The binary digits of `max(0, a - b)`.
define i64 @looprank.digits(i64 %a, i64 %b) nounwind {
  %difference = sub i64 %a, %b
  %positive = call i64 @llvm.smax.i64(i64 %difference, i64 0)
  %zeros = call i64 @llvm.ctlz.i64(i64 %positive, i1 false)
  %digits = sub i64 64, %zeros
  %value = call i64 @looprank.known(i64 %a, i64 %b, i64 %digits, i1 false)
  ret i64 %value
}

; `a` to the power `b`, where `a` is at least 2; unknown for a negative `b`.
define i64 @looprank.power(i64 %a, i64 %b) nounwind {
start:
  %small = icmp ult i64 %b, 64
  br i1 %small, label %test, label %unknown
test:
  %left = phi i64 [ %b, %start ], [ %fewer, %step ]
  %value = phi i64 [ 1, %start ], [ %product, %step ]
  %more = icmp ne i64 %left, 0
  br i1 %more, label %step, label %done
step:
  %product = call i64 @looprank.multiply(i64 %value, i64 %a)
  %fewer = sub i64 %left, 1
  br label %test
done:
  ret i64 %value
unknown:
  ret i64 UNKNOWN
}

declare i64 @llvm.smin.i64(i64, i64)
declare i64 @llvm.smax.i64(i64, i64)
declare i64 @llvm.ctlz.i64(i64, i1)
declare { i64, i1 } @llvm.sadd.with.overflow.i64(i64, i64)
declare { i64, i1 } @llvm.smul.with.overflow.i64(i64, i64)
