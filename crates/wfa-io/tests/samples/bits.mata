@NFA-bits
%Initial q0
%Final q1
q0 (a0 & !a1) | a2 q1
q1 \true & q1
q1 !(a0|\false) q0
