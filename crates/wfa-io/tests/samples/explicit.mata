# a comment with @ and "
@NFA-explicit
%Alphabet-auto
%Initial q0 | q1
%Final !q0 & !q1
q0 0 q1
q1 "a b" \
 q-1
q0 00 q2
