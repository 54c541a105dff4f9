//! Random zSlip programs that end and print. Their tokens are separated by single spaces.

use proptest::{collection::vec, prelude::*, sample::select};

/// Fills each `@` of a template with the next of `parts`.
fn fill(template: &str, parts: &[String]) -> String {
    let mut parts = parts.iter().cycle();
    template
        .split(' ')
        .map(|word| if word == "@" { parts.next().unwrap() } else { word })
        .collect::<Vec<_>>()
        .join(" ")
}

fn expression() -> impl Strategy<Value = String> {
    let leaves = [
        "1",
        "0x2a",
        "a",
        "a_rather_long_name",
        "m . k",
        "'温度传感器' . count ( )",
        "++ a",
        "( a -- )",
        "$'{a}' . size ( )",
    ];
    let shapes = [
        "@ + @ - @",
        "@ * ( @ % 7 )",
        "- @",
        "- - ( @ )",
        "( @ )",
        "num ( @ < @ and not ( @ ) || @ == @ )",
        "math . max ( @ , @ , @ )",
        "[ @ , @ , ] [ 1 ]",
        "[ 1 , 22 , - 333 , 4444 , 55555 , 666666 ] [ 1 .. ^ 1 ] . count ( )",
        "( { x : @ , 'y' : @ , [ 1 ] : [ ] } ) . x",
        "apply ( @ , fn ( x ) { return x + @ ; } )",
        "apply ( @ , fn ( num x ) { print ( x ) ; return @ ; } )",
        "string ( [ @ ] ) . trim ( ) . upper ( ) . count ( )",
    ];
    select(leaves.to_vec()).prop_map(String::from).prop_recursive(3, 12, 3, move |inner| {
        (select(shapes.to_vec()), vec(inner, 1..4)).prop_map(|(shape, parts)| fill(shape, &parts))
    })
}

fn statement() -> impl Strategy<Value = String> {
    let simple = [
        "print ( @ , @ ) ;",
        "a = ( @ ) % 100 ;",
        "a , m . k = 1 , ( @ ) % 9 ;",
        "{ const b , c = @ , @ ; print ( b , c ) ; }",
        ";",
        "{ }",
    ];
    let compound = [
        "{ @ @ }",
        "if ( a > 1 && a_rather_long_name ) @",
        "if ( a ) { @ } elif ( m . k ) { @ } else if ( 0 ) { } else @",
        "for ( let i = 0 ; i < 2 ; i ++ ) @",
        "for ( let k , v in [ 1 ] ) { @ continue ; }",
        "do @ while ( false ) ;",
        "while ( true ) { @ break ; }",
        "switch ( a ) { case 1 : case 2 : @ break ; case 3 : { @ } default : @ }",
        "{ fn f ( x , byte y ) { @ return ; } f ( 1 , 2 ) ; }",
    ];
    let leaf = (select(simple.to_vec()), vec(expression(), 2))
        .prop_map(|(shape, parts)| fill(shape, &parts));
    leaf.prop_recursive(3, 6, 2, move |inner| {
        (select(compound.to_vec()), vec(inner, 1..3)).prop_map(|(shape, parts)| fill(shape, &parts))
    })
}

pub(super) fn program() -> impl Strategy<Value = String> {
    const PRELUDE: &str = "let a , a_rather_long_name , m = 3 , 4 , { k : 5 } ; fn apply ( x , f ) { return f ( x ) ; }";
    vec(statement(), 1..3).prop_map(|statements| format!("{PRELUDE} {}", statements.join(" ")))
}
