#version 330 core
in vec3 seed;
in uint kind;
out Start { vec3 place; flat uint kind; } start;
void main() { start.place = seed; start.kind = kind; }
