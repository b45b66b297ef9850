const SIDE: i32 = 10000;
const RADIUS: i32 = 150;
const TOP_SPEED: i32 = 60;

#[derive(Clone, Copy)]
struct Vector(i32, i32);

impl Vector {
    fn plus(self, other: Vector) -> Vector {
        Vector(self.0 + other.0, self.1 + other.1)
    }

    fn minus(self, other: Vector) -> Vector {
        Vector(self.0 - other.0, self.1 - other.1)
    }

    fn scaled(self, top: i32, bottom: i32) -> Vector {
        Vector(self.0 * top / bottom, self.1 * top / bottom)
    }

    fn dot(self, other: Vector) -> i32 {
        self.0 * other.0 + self.1 * other.1
    }

    fn is_within(self, reach: i32) -> bool {
        self.0.abs() < reach && self.1.abs() < reach && self.dot(self) < reach * reach
    }

    fn against(self, normal: Vector) -> Option<Vector> {
        let approach = self.dot(normal);
        (approach < 0).then(|| normal.scaled(-approach, normal.dot(normal)))
    }
}

struct Ball {
    position: Vector,
    speed: Vector,
    hits: i32,
}

impl Ball {
    fn push(&mut self, change: Vector) {
        self.speed = self.speed.plus(change);
        self.hits += 1;
    }
}

enum Fixture {
    Wall(Vector, Vector),
    Bumper(Vector, i32, i32),
    Sand(Vector, i32),
}

impl Fixture {
    fn affect(&mut self, ball: &mut Ball) {
        match self {
            &mut Fixture::Wall(point, normal) => {
                if ball.position.minus(point).dot(normal) < RADIUS && let Some(change) = ball.speed.against(normal) {
                    ball.push(change.scaled(2, 1));
                }
            }
            Fixture::Bumper(centre, size, score) => {
                let apart = ball.position.minus(*centre);
                if apart.is_within(*size + RADIUS) && let Some(change) = ball.speed.against(apart) {
                    ball.push(change.scaled(5, 2));
                    *score += 1;
                }
            }
            &mut Fixture::Sand(centre, size) => {
                if ball.position.minus(centre).is_within(size) && !ball.speed.is_within(20) {
                    ball.speed = ball.speed.scaled(15, 16);
                }
            }
        }
    }
}

fn main() {
    let ticks: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let mut seed = 11;
    let mut random = |limit: i32| {
        seed = (seed * 421 + 54773) % 2592007;
        seed % limit
    };
    let mut fixtures = vec![
        Fixture::Wall(Vector(0, 0), Vector(1, 0)),
        Fixture::Wall(Vector(0, 0), Vector(0, 1)),
        Fixture::Wall(Vector(SIDE, SIDE), Vector(-1, 0)),
        Fixture::Wall(Vector(SIDE, SIDE), Vector(0, -1)),
        Fixture::Sand(Vector(5000, 5000), 800),
        Fixture::Bumper(Vector(2500, 7000), 600, 0),
        Fixture::Bumper(Vector(7500, 3000), 400, 0),
    ];
    let ball = |_| Ball {
        position: Vector(500 + random(SIDE - 1000), 500 + random(SIDE - 1000)),
        speed: Vector(random(81) - 40, random(81) - 40),
        hits: 0,
    };
    let mut balls: Vec<Ball> = (0..40).map(ball).collect();
    for _ in 0..ticks {
        let mut rest = &mut balls[..];
        while let [ball, others @ ..] = rest {
            if !ball.speed.is_within(TOP_SPEED) {
                ball.speed = ball.speed.scaled(3, 4);
            }
            ball.position = ball.position.plus(ball.speed);
            fixtures.iter_mut().for_each(|fixture| fixture.affect(ball));
            for other in &mut *others {
                let apart = ball.position.minus(other.position);
                if apart.is_within(2 * RADIUS) && let Some(change) = ball.speed.minus(other.speed).against(apart) {
                    ball.push(change);
                    other.push(change.scaled(-1, 1));
                }
            }
            rest = others;
        }
    }
    let checksum = balls.iter().fold(0, |sum, ball| (sum * 31 + ball.position.0.abs() + ball.hits) % 1000003);
    let Fixture::Bumper(_, _, score) = fixtures[5] else { unreachable!() };
    println!("{checksum} {score}");
}
