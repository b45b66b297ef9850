#[derive(Clone, Copy)]
struct Vector {
    x: i32,
    y: i32,
}
struct Body {
    pos: Vector,
    vel: Vector,
    hits: i32,
}
fn main() {
    let steps: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let mut bodies: Vec<Body> = (0..200)
        .map(|i| Body {
            pos: Vector { x: i * 7919 % 10000, y: i * 104729 % 10000 },
            vel: Vector { x: i % 21 - 10, y: i % 17 - 8 },
            hits: 0,
        })
        .collect();
    for _ in 0..steps {
        for i in 0..bodies.len() {
            for j in i + 1..bodies.len() {
                let d = Vector { x: bodies[i].pos.x - bodies[j].pos.x, y: bodies[i].pos.y - bodies[j].pos.y };
                if d.x * d.x + d.y * d.y < 10000 {
                    let t = bodies[i].vel;
                    bodies[i].vel = bodies[j].vel;
                    bodies[j].vel = t;
                    bodies[i].hits += 1;
                }
            }
            let a = &mut bodies[i];
            a.pos = Vector { x: a.pos.x + a.vel.x, y: a.pos.y + a.vel.y };
            if a.pos.x < 0 || a.pos.x > 10000 {
                a.vel.x = -a.vel.x
            }
            if a.pos.y < 0 || a.pos.y > 10000 {
                a.vel.y = -a.vel.y
            }
        }
    }
    println!("{}", bodies.iter().map(|body| body.hits).sum::<i32>());
}
