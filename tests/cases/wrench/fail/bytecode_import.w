var code = "x";
sys::importByteCode(code);
